package org.dcbilevel.bilevel.internal.text;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcbilevel.bilevel.internal.graph.GraphModel;
import org.dcbilevel.bilevel.internal.graph.GraphModel.Column;
import org.dcbilevel.bilevel.internal.graph.GraphModel.Objective;
import org.dcbilevel.bilevel.internal.graph.GraphModel.Row;
import org.dcbilevel.bilevel.internal.graph.GraphPrinter;
import org.dcbilevel.core.internal.Words;
import org.dcbilevel.lp.Sense;

/** Writes a model as the text that {@link TextReader} reads. Every number reads back exactly. */
public final class TextWriter {
    /** The node of an objective that a model still lacks. It is left out. */
    public static final int NO_OBJECTIVE = -1;

    private static final int MAX_LENGTH = TextReader.MAX_MIB << 20;

    private final GraphModel model;
    private final List<String> rowNames;
    private final GraphPrinter printer;
    private final StringBuilder out = new StringBuilder();

    private TextWriter(GraphModel model) {
        this.model = model;
        rowNames = uniqueRowNames(model);
        List<String> names = model.columns().stream()
                .map(column -> column.isDual()
                        ? "dual(" + Syntax.name(rowNames.get(column.dualOf())) + ")"
                        : Syntax.name(column.name()))
                .toList();
        printer = new GraphPrinter(model.graph(), names::get);
    }

    /** Returns the text for a person to read. A name that no file can hold stands in it as it is. */
    public static String text(GraphModel model) {
        return new TextWriter(model).write();
    }

    /**
     * Returns the bytes of a file.
     *
     * @throws IllegalArgumentException if the format cannot hold a name, or the text is past the limit of a file
     */
    public static byte[] file(GraphModel model) {
        TextWriter writer = new TextWriter(model);
        Stream.of(
                        model.columns().stream()
                                .filter(column -> !column.isDual())
                                .map(Column::name),
                        writer.rowNames.stream(),
                        model.objectives().stream().map(Objective::name).filter(name -> !name.isEmpty()))
                .flatMap(Function.identity())
                .filter(name -> !Lexer.isLegal(name))
                .findFirst()
                .ifPresent(name -> {
                    throw new IllegalArgumentException("a .blp file cannot hold the name " + Words.quote(name)
                            + ", which has a control character or more than 4,096 characters");
                });
        byte[] bytes = writer.write().getBytes(StandardCharsets.UTF_8);
        if (bytes.length > MAX_LENGTH) {
            throw new IllegalArgumentException("the model's text is longer than " + TextReader.MAX_MIB + " MiB");
        }
        return bytes;
    }

    /** Java and MPS let a row share its name with a variable, and the text does not. */
    private static List<String> uniqueRowNames(GraphModel model) {
        Set<String> variables = model.columns().stream().map(Column::name).collect(Collectors.toSet());
        Set<String> taken = new HashSet<>(variables);
        model.rows().forEach(row -> taken.add(row.name()));
        List<String> names = new ArrayList<>();
        for (Row row : model.rows()) {
            String name = row.name();
            if (variables.contains(name)) {
                do {
                    name += "_row";
                } while (!taken.add(name));
            }
            names.add(name);
        }
        return names;
    }

    private String write() {
        Map<Integer, List<Column>> variables = model.columns().stream()
                .filter(column -> !column.isDual())
                .collect(Collectors.groupingBy(Column::player));
        Map<Integer, List<Integer>> rows = IntStream.range(0, rowNames.size())
                .boxed()
                .collect(Collectors.groupingBy(i -> model.rows().get(i).player()));
        for (int player = 0; player < model.objectives().size(); player++) {
            Objective objective = model.objectives().get(player);
            out.append(player == GraphModel.LEADER ? "leader " : "follower ")
                    .append(objective.name().isEmpty() ? "" : Syntax.name(objective.name()) + " ")
                    .append("{\n");
            variables.getOrDefault(player, List.of()).forEach(this::declare);
            rows.getOrDefault(player, List.of()).forEach(this::row);
            if (objective.node() != NO_OBJECTIVE) {
                out.append(objective.sense() == Sense.MINIMIZE ? "  minimize " : "  maximize ");
                printer.append(objective.node(), out, MAX_LENGTH);
                out.append(";\n");
            }
            out.append("}\n");
        }
        return out.toString();
    }

    private void declare(Column column) {
        out.append(column.integer() ? "  int " : "  var ").append(Syntax.name(column.name()));
        if (Double.isFinite(column.lower()) || Double.isFinite(column.upper())) {
            out.append(" in [" + Syntax.bound(column.lower()) + ", " + Syntax.bound(column.upper()) + "]");
        }
        out.append(";\n");
    }

    private void row(int number) {
        Row row = model.rows().get(number);
        out.append("  " + Syntax.name(rowNames.get(number)) + ": " + Syntax.beforeRow(row.lower(), row.upper()));
        printer.append(row.node(), out, MAX_LENGTH);
        out.append(Syntax.afterRow(row.lower(), row.upper())).append(";\n");
    }
}
