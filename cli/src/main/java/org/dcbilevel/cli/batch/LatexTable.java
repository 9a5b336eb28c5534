package org.dcbilevel.cli.batch;

import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.stream.Collectors;
import org.dcbilevel.cli.output.Text;

/** Writes a comparison with the columns of Orlov's Table 1, for {@code \input}. */
public final class LatexTable {
    /** The most rows that fit a page. A longer table needs the package longtable. */
    private static final int PAGE_ROWS = 40;

    private LatexTable() {}

    /** Writes a row for each instance and method. A method is bold where the seeds show that it wins on that instance. */
    public static void write(Profile profile, Writer out) throws IOException {
        List<String> methods = profile.methods();
        boolean isLong = profile.instances().size() * methods.size() > PAGE_ROWS;
        String environment = isLong ? "longtable" : "tabular";
        out.write("% " + profile.describe() + "\n% " + Profile.MEANING
                + "\n% Bold: the seeds show that this method wins on this instance.\n");
        out.write(profile.hasShortRuns() ? "% " + Profile.WARM_UP + "\n" : "");
        out.write(isLong ? "% Needs \\usepackage{longtable}.\n" : "");
        out.write("{\\small\\setlength{\\tabcolsep}{3pt}%\n\\begin{" + environment + "}{llrrrrrrrr}\n\\hline\n");
        out.write("Instance & Method & Loc & It & $T$, s & Loc$^*$ & $T^*$, s & Mean & Best & Reached \\\\\n\\hline\n"
                + (isLong ? "\\endhead\n" : ""));
        for (Profile.InstanceRuns instance : profile.instances()) {
            int winner = new Ranking(profile, List.of(instance)).winner().orElse(-1);
            for (int m = 0; m < methods.size(); m++) {
                // The braces keep a name that begins with [ or * from being read as part of the line break before it.
                out.write("{" + (m == 0 ? escaped(instance.title()) : "") + "} & " + (m == winner ? "\\textbf{" : "{")
                        + escaped(methods.get(m)) + "} & "
                        + Profile.cells(instance, m).stream()
                                .map(LatexTable::number)
                                .collect(Collectors.joining(" & "))
                        + " \\\\\n");
            }
            out.write("\\hline\n");
        }
        out.write("\\end{" + environment + "}}\n");
    }

    private static String number(String cell) {
        return cell.isEmpty() ? "--" : "$" + cell + "$";
    }

    private static String escaped(String text) {
        StringBuilder out = new StringBuilder();
        Text.printable(text)
                .codePoints()
                .forEach(letter -> out.append(
                        switch (letter) {
                            case '#', '$', '%', '&', '_', '{', '}' -> "\\" + (char) letter;
                            case '\\' -> "\\textbackslash{}";
                            case '^' -> "\\textasciicircum{}";
                            case '~' -> "\\textasciitilde{}";
                            case '<' -> "\\textless{}";
                            case '>' -> "\\textgreater{}";
                            case '|' -> "\\textbar{}";
                            case '"' -> "\\texttt{\\char34}";
                            // Pairs of these are ligatures.
                            case '-', '\'', '`', ',' -> (char) letter + "{}";
                            default -> Character.toString(letter);
                        }));
        return out.toString().replaceAll("-\\{}(?!-)", "-");
    }
}
