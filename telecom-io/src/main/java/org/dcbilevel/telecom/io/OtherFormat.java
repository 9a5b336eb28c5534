package org.dcbilevel.telecom.io;

import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dcbilevel.core.InputException;
import org.dcbilevel.core.internal.TextFile;

/** The files that people give in place of a network, each known by its name or else by how it begins. */
enum OtherFormat {
    SHEET("csv|tsv", "(?!)", "a sheet of arcs needs a sheet of demands beside it (--demands)"),
    TOPOLOGY(
            "graphml|gml|xml|tntp",
            "\\A(<|\\?SNDlib|graph\\s*\\[)",
            "this is a topology; turn it into a network with import"),
    LP(
            "lp",
            "\\A((\\\\.*+|/\\*.*+)\\s*+){0,100}(max|min)(imi[sz]e|imum)?\\b",
            "this is a model in the LP format, which is not read; have its program write it as MPS"),
    AUX(
            "aux",
            "\\A([#*].*+\\s*+){0,100}([NM]\\h+\\d|@(NUM|NAME|MPS))",
            "this is an AUX file, the follower's part of a model; give the MPS file, with this one as --aux"),
    MPS(
            "qps",
            "\\A(\\*.*+\\s*+){0,100}(NAME.*+\\s++)?(ROWS|OBJSENSE)\\b",
            "this is a model in MPS; give it a name that ends in .mps");

    private final String name;
    private final String opening;
    private final String advice;

    OtherFormat(String extensions, String opening, String advice) {
        name = "(?is).*\\.(" + extensions + ")(\\.gz)?";
        this.opening = "(?i)" + opening;
        this.advice = advice;
    }

    /** Refuses a file that is in one of these formats, and says what to do with it. */
    static void refuse(TextFile text) {
        Stream.concat(
                        Stream.of(values())
                                .filter(format -> text.path().toString().matches(format.name)),
                        Stream.of(values())
                                .filter(format -> Pattern.compile(format.opening)
                                        .matcher(text.opening())
                                        .find()))
                .findFirst()
                .ifPresent(format -> {
                    throw new InputException(text.path(), format.advice);
                });
    }
}
