# Turns page.html into C: two lists of lines, for before and after the run's data. The style sheet
# and the scripts that it names are read from `folder`, and put in place.

# A question mark is escaped because two of them may start a trigraph.
function put(line,    i, c, text) {
    for (i = 1; i <= length(line); i++) {
        c = substr(line, i, 1)
        text = text (index("\\\"?", c) ? "\\" : "") c
    }
    print "    \"" text "\\n\","
}

function put_file(name, tag,    line, status) {
    put("<" tag ">")
    while ((status = (getline line < (folder "/" name))) > 0)
        put(line)
    if (status < 0)
        exit 1
    put("</" tag ">")
}

BEGIN {
    FS = "\""
    print "#include \"io/preview/preview.h\""
    print "const char *const preview_page_start[] = {"
}
/^<link href=/ { put_file($2, "style"); next }
/^<script src=/ { put_file($2, "script"); next }
/^RUN_DATA$/ { print "    NULL};\nconst char *const preview_page_end[] = {"; next }
{ put($0) }
END { print "    NULL};" }
