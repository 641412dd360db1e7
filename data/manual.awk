# Copies a manual page, and replaces its line @HELP@ with what `program --help` says, and then with
# the help of each command that this mentions as "toposmooth WORD".

function escaped(text) {
    gsub(/\\/, "\\e", text)
    gsub(/-/, "\\-", text)
    return text ~ /^[.']/ ? "\\&" text : text
}

function unindented(line) {
    sub(/^ +/, "", line)
    return line
}

function put(line) {
    body = body line "\n"
}

# "  -name VALUE    Text", where a long name leaves only one blank before the text.
function put_option(line,    words, value) {
    split(line, words, " ")
    value = line ~ /^  [^ ]+ [^ ]/ && words[2] !~ /^[A-Z]([a-z]+|[a-z]*[,.:])$/ ? words[2] : ""
    put(".TP\n\\fB" escaped(words[1]) "\\fR" (value == "" ? "" : " \\fI" escaped(value) "\\fR"))
    sub(value == "" ? "^ +[^ ]+ *" : "^ +[^ ]+ [^ ]+ *", "", line)
    if (line != "")
        put(escaped(line))
}

function put_line(line, previous) {
    if (line ~ /^Usage: /) {
        synopsis = synopsis (synopsis == "" ? "" : ".br\n") escaped(substr(line, 8)) "\n"
    } else if (line == "") {
        return
    } else if (line ~ /^  -/) {
        put_option(line)
    } else if (line ~ /^    toposmooth /) {
        put(".PP\n.RS 4\n.nf\n" escaped(unindented(line)) "\n.fi\n.RE")
    } else if (previous == "" && line ~ /^[A-Z][^.]*:$/) {
        put(".SS " escaped(substr(line, 1, length(line) - 1)))
    } else if (line ~ /^Exit status: /) {
        exit_status = escaped(substr(line, 14))
    } else {
        put((previous == "" || previous ~ /^    toposmooth / ? ".PP\n" : "") \
            escaped(unindented(line)))
    }
}

# Returns all of the help on one line.
function put_help(name, title,    command, line, previous, all) {
    command = program " " name " --help"
    put(".SH " title)
    while ((command | getline line) > 0) {
        put_line(line, previous)
        previous = line
        all = all " " line
    }
    if (close(command) != 0 || all == "")
        exit 1
    return all
}

function is_command(name,    command, line) {
    command = program " " name " --help"
    command | getline line
    close(command)
    return index(line, "Usage: toposmooth " name " ") == 1
}

$0 != "@HELP@" {
    print
    next
}

{
    count = split(put_help("", "DESCRIPTION"), words, " ")
    for (i = 1; i < count; i++) {
        name = words[i + 1]
        if (words[i] == "toposmooth" && name ~ /^[a-z]+$/ && !seen[name]++ && is_command(name))
            put_help(name, "TOPOSMOOTH " toupper(name))
    }
    printf ".SH SYNOPSIS\n%s%s.SH EXIT STATUS\n%s\n", synopsis, body, exit_status
}
