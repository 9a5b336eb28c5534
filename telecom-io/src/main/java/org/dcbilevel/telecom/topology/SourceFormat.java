package org.dcbilevel.telecom.topology;

import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dcbilevel.core.InputException;
import org.dcbilevel.core.internal.TextFile;

/** The kinds of file that can be imported, in the order in which their openings are tried. */
enum SourceFormat {
    TNTP(
            "(?i)\\A(~[^\\n]*+\\s*+){0,100}((<[\\w ]++>[^\\n<]*+\\s*+){0,100}?<(NUMBER OF|FIRST THRU|TOTAL OD|END OF) |node(_?id)?\\h+(x|y|lon|lat)\\w*\\h+(x|y|lon|lat))",
            "tntp"),
    XML("\\A<", "graphml|xml"),
    SNDLIB("(?m)\\A\\?SNDlib|^\\h*+NODES\\h*+\\(", ""),
    GML("(?im)(^|\\h)graph\\s*+\\[", "gml"),
    DEMAND_SHEET("(?i)volume", "csv|tsv");

    private final Pattern opening;
    private final Pattern name;

    SourceFormat(String opening, String extensions) {
        this.opening = Pattern.compile(opening);
        name = Pattern.compile("(?i)\\.(" + extensions + ")(\\.gz)?$");
    }

    /** Tells a file's format by its content, or else by its name. */
    static SourceFormat of(TextFile text) {
        String start = text.opening();
        if (start.isEmpty()) {
            throw new InputException(text.path(), "the file is empty");
        }
        if (start.startsWith("{")) {
            throw new InputException(text.path(), "this is JSON, which needs no import");
        }
        return Stream.concat(
                        Stream.of(values())
                                .filter(format -> format.opening.matcher(start).find()),
                        Stream.of(values())
                                .filter(format -> format.name
                                        .matcher(text.path().toString())
                                        .find()))
                .findFirst()
                .orElseThrow(() -> new InputException(
                        text.path(), "this is not GraphML, GML, SNDlib, TNTP or a sheet of demands"));
    }
}
