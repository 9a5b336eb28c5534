package org.dcbilevel.bilevel.internal.graph;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.IntFunction;
import org.dcbilevel.bilevel.internal.graph.ExpressionGraph.Node;
import org.dcbilevel.core.internal.Numbers;

/** Writes the nodes of a {@link ExpressionGraph} in the syntax of a model's text, with no more parentheses than they need. */
public final class GraphPrinter {
    /** A sum goes on in the next line once it has passed this column. */
    private static final int LINE_LENGTH = 100;

    private static final int BRIEF_LENGTH = 60;

    /** How tightly a piece of text binds. */
    private enum Binding {
        SUM,
        PRODUCT,
        POWER,
        ATOM
    }

    /** A node that is still to be written, in parentheses unless it binds as tightly as its place asks. */
    private record Operand(int node, Binding place) {}

    private final ExpressionGraph graph;
    private final IntFunction<String> names;

    /** Takes the graph, and the text of each of its columns. */
    public GraphPrinter(ExpressionGraph graph, IntFunction<String> names) {
        this.graph = graph;
        this.names = names;
    }

    /** Returns the beginning of a node's text, for a message. */
    public String brief(int node) {
        return line(node, BRIEF_LENGTH);
    }

    /** Returns a node's text on one line. Past a length it ends in three dots. */
    public String line(int node, int length) {
        StringBuilder out = new StringBuilder();
        print(node, out, length, Integer.MAX_VALUE);
        return out.length() > length ? out.substring(0, length) + "..." : out.toString();
    }

    /**
     * Appends a node's text, with long sums on several lines. It stops once the whole has passed a length: a shared node
     * is written at each of its uses, so the text can be far longer than the graph.
     */
    public void append(int node, StringBuilder out, int length) {
        print(node, out, length, LINE_LENGTH);
    }

    private void print(int root, StringBuilder out, int length, int lineLength) {
        Deque<Object> pending = new ArrayDeque<>(List.of(new Operand(root, Binding.SUM)));
        int lineStart = out.lastIndexOf("\n");
        while (!pending.isEmpty() && out.length() <= length) {
            Object next = pending.pop();
            if (next instanceof Operand operand) {
                List<Object> pieces = pieces(operand);
                for (int k = pieces.size() - 1; k >= 0; k--) {
                    pending.push(pieces.get(k));
                }
            } else {
                if (out.length() - lineStart > lineLength && (next.equals(" + ") || next.equals(" - "))) {
                    lineStart = out.length();
                    out.append("\n   ");
                }
                out.append(next);
            }
        }
    }

    private List<Object> pieces(Operand operand) {
        Node node = graph.node(operand.node());
        if (binding(node).compareTo(operand.place()) < 0) {
            return List.of("(", new Operand(operand.node(), Binding.SUM), ")");
        }
        return switch (node.operator()) {
            case CONSTANT -> List.of(Numbers.format(node.constant()));
            case COLUMN -> List.of(names.apply(operand.node()));
            case SUM -> sum(node);
            case PRODUCT -> infix(node, Binding.PRODUCT, " * ", Binding.POWER);
            case QUOTIENT -> infix(node, Binding.PRODUCT, " / ", Binding.POWER);
            case POWER -> infix(node, Binding.ATOM, "^", Binding.POWER);
            default -> call(node);
        };
    }

    private static Binding binding(Node node) {
        return switch (node.operator()) {
            case CONSTANT -> node.constant() < 0 ? Binding.SUM : Binding.ATOM;
            case SUM -> Binding.SUM;
            case PRODUCT, QUOTIENT -> Binding.PRODUCT;
            case POWER -> Binding.POWER;
            default -> Binding.ATOM;
        };
    }

    private static List<Object> infix(Node node, Binding left, String symbol, Binding right) {
        return List.of(new Operand(node.operands()[0], left), symbol, new Operand(node.operands()[1], right));
    }

    private static List<Object> call(Node node) {
        List<Object> pieces = new ArrayList<>();
        for (int argument : node.operands()) {
            pieces.add(pieces.isEmpty() ? node.operator().label() + "(" : ", ");
            pieces.add(new Operand(argument, Binding.SUM));
        }
        pieces.add(")");
        return pieces;
    }

    /** The constant comes last, unless it saves a leading minus. */
    private static List<Object> sum(Node node) {
        List<Object> pieces = new ArrayList<>();
        boolean leads = node.constant() > 0 && node.weights()[0] < 0;
        if (leads) {
            pieces.add(Numbers.format(node.constant()));
        }
        for (int k = 0; k < node.operands().length; k++) {
            double weight = node.weights()[k];
            pieces.add(pieces.isEmpty() ? (weight < 0 ? "-" : "") : sign(weight));
            if (Math.abs(weight) != 1) {
                pieces.add(Numbers.format(Math.abs(weight)) + " * ");
            }
            pieces.add(new Operand(node.operands()[k], Binding.PRODUCT));
        }
        if (!leads && node.constant() != 0) {
            pieces.add(sign(node.constant()));
            pieces.add(Numbers.format(Math.abs(node.constant())));
        }
        return pieces;
    }

    private static String sign(double number) {
        return number < 0 ? " - " : " + ";
    }
}
