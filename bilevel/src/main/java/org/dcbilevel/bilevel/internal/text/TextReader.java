package org.dcbilevel.bilevel.internal.text;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.IntConsumer;
import org.dcbilevel.bilevel.BilevelModel;
import org.dcbilevel.bilevel.Constraint;
import org.dcbilevel.bilevel.Expression;
import org.dcbilevel.bilevel.Player;
import org.dcbilevel.bilevel.internal.text.Outline.Block;
import org.dcbilevel.bilevel.internal.text.Outline.Declaration;
import org.dcbilevel.bilevel.internal.text.Outline.Statement;
import org.dcbilevel.core.internal.Words;
import org.dcbilevel.lp.Sense;

/** Reads a model from its text, through the same calls as a program that states it. */
public final class TextReader implements ExpressionParser.Scope {
    /** The most MiB of a text, unpacked. */
    public static final int MAX_MIB = 256;

    /** Past this many names, comparing an unknown one with each takes too long. */
    private static final int MAX_SUGGESTED = 10_000;

    private final Lexer lexer;
    private final Faults faults;
    private final Outline outline;
    private final ExpressionParser parser;
    private final Map<String, Expression> variables = new LinkedHashMap<>();
    private final Map<String, Expression> duals = new HashMap<>();
    private final Set<String> followerRows = new LinkedHashSet<>();
    private final Set<String> reported = new HashSet<>();
    private final boolean relaxed;
    private boolean inLeader;
    private int rowNumber;

    /** One side of a row: an expression, or an infinite bound. */
    private record Side(Expression expression, OptionalDouble number, int offset) {}

    private TextReader(Path file, String text, boolean relaxed) {
        this.relaxed = relaxed;
        lexer = new Lexer(text);
        faults = new Faults(file, text);
        outline = new Outline(lexer, faults);
        parser = new ExpressionParser(lexer, this);
    }

    /**
     * Returns the model of a text.
     *
     * @param file what the messages call the text
     * @throws InputException with the line, the column and the cause of each fault
     */
    public static BilevelModel read(Path file, String text) {
        return new TextReader(file, text, false).model();
    }

    /** Like {@link #read}, but every variable is continuous. The listener is told how many were not. */
    public static BilevelModel readRelaxed(Path file, String text, IntConsumer integers) {
        TextReader reader = new TextReader(file, text, true);
        BilevelModel model = reader.model();
        integers.accept((int) reader.outline.blocks.stream()
                .flatMap(block -> block.variables().stream())
                .filter(Declaration::integer)
                .count());
        return model;
    }

    private BilevelModel model() {
        List<Block> leaders = outline.blocks.stream().filter(Block::leader).toList();
        if (leaders.isEmpty()) {
            faults.add(new TextFault(0, "a model needs a block 'leader { ... }'"));
        }
        leaders.stream()
                .skip(1)
                .forEach(block -> faults.add(new TextFault(
                        block.offset(),
                        "a model has one leader, and that stands at "
                                + faults.place(leaders.get(0).offset()))));
        BilevelModel model =
                new BilevelModel(leaders.isEmpty() ? "" : leaders.get(0).name());
        List<Player> players = new ArrayList<>();
        for (Block block : outline.blocks) {
            Player player = block.leader() ? model.leader() : addFollower(model, block);
            players.add(player);
            block.variables().forEach(declaration -> declare(player, declaration));
            if (!block.leader()) {
                block.statements().forEach(statement -> followerRows.add(statement.name()));
            }
        }
        // The leader comes last, since its duals need the followers' rows.
        for (boolean leader : List.of(false, true)) {
            inLeader = leader;
            for (int k = 0; k < players.size(); k++) {
                if (outline.blocks.get(k).leader() == leader) {
                    readStatements(outline.blocks.get(k), players.get(k));
                }
            }
        }
        faults.throwIfAny();
        return model;
    }

    private Player addFollower(BilevelModel model, Block block) {
        try {
            return block.name().isEmpty() ? model.addFollower() : model.addFollower(block.name());
        } catch (IllegalArgumentException e) {
            faults.add(new TextFault(block.offset(), String.valueOf(e.getMessage())));
            return model.addFollower();
        }
    }

    private void declare(Player player, Declaration declared) {
        try {
            variables.put(
                    declared.name(),
                    declared.integer() && !relaxed
                            ? player.integerVariable(declared.name(), declared.lower(), declared.upper())
                            : player.variable(declared.name(), declared.lower(), declared.upper()));
        } catch (IllegalArgumentException e) {
            faults.add(new TextFault(declared.offset(), String.valueOf(e.getMessage())));
            variables.put(declared.name(), player.variable(declared.name(), 0, 0));
        }
    }

    private void readStatements(Block block, Player player) {
        List<Statement> objectives = block.statements().stream()
                .filter(statement -> statement.sense().isPresent())
                .toList();
        if (objectives.isEmpty()) {
            faults.add(new TextFault(
                    block.offset(),
                    "this " + (block.leader() ? "leader" : "follower")
                            + " has no objective; add a minimize or a maximize, of 0 if it does not care"));
        } else if (objectives.size() > 1) {
            faults.add(new TextFault(
                    objectives.get(1).offset(),
                    "a player has one objective, and its first stands at "
                            + faults.place(objectives.get(0).offset())));
        }
        for (Statement statement : block.statements()) {
            lexer.moveTo(statement.offset());
            try {
                if (statement.sense().isEmpty()) {
                    addRow(player, statement);
                } else if (statement.sense().get() == Sense.MINIMIZE) {
                    player.minimize(parser.parse());
                } else {
                    player.maximize(parser.parse());
                }
                if (!lexer.is(";")) {
                    throw lexer.start() >= statement.end() || (lexer.beginsLine() && lexer.kind() != Lexer.Kind.INVALID)
                            ? lexer.missingSemicolon()
                            : lexer.expected("an operator or ';'");
                }
            } catch (TextFault fault) {
                faults.add(fault);
            }
        }
    }

    private void addRow(Player player, Statement statement) {
        Side left = side();
        String relation = relation();
        Side right = side();
        Constraint constraint;
        if (isRelation()) {
            int offset = lexer.start();
            if (!relation().equals(relation) || relation.equals("==")) {
                throw new TextFault(offset, "a range is written as NUMBER <= EXPRESSION <= NUMBER");
            }
            Side last = side();
            constraint = relation.equals("<=") ? range(left, right, last) : range(last, right, left);
        } else {
            constraint = comparison(left, relation, right);
        }
        String name = statement.name().isEmpty() ? unusedRowName() : statement.name();
        ExpressionParser.at(statement.offset(), () -> player.subjectTo(name, constraint));
        if (!player.isLeader()) {
            duals.put(name, player.dual(constraint));
        }
    }

    private String unusedRowName() {
        do {
            rowNumber++;
        } while (outline.names.containsKey("row" + rowNumber));
        return "row" + rowNumber;
    }

    /** The sides stay as they are written, since a dual is a rate of change with the right one. */
    private static Constraint comparison(Side left, String relation, Side right) {
        double bound = right.number().orElse(0);
        return ExpressionParser.at(
                right.offset(),
                () -> (right.number().isPresent() ? finite(left) : finite(left).minus(right.expression()))
                        .between(
                                relation.equals("<=") ? Double.NEGATIVE_INFINITY : bound,
                                relation.equals(">=") ? Double.POSITIVE_INFINITY : bound));
    }

    private static Constraint range(Side low, Side middle, Side high) {
        for (Side end : List.of(low, high)) {
            if (end.number().isEmpty()) {
                throw new TextFault(end.offset(), "the ends of a range must be numbers; write two rows");
            }
        }
        return ExpressionParser.at(
                low.offset(),
                () -> finite(middle)
                        .between(low.number().getAsDouble(), high.number().getAsDouble()));
    }

    private static Expression finite(Side side) {
        if (Double.isInfinite(side.number().orElse(0))) {
            throw new TextFault(side.offset(), "inf may stand only on the right side, or at an end of a range");
        }
        return side.expression();
    }

    private Side side() {
        int offset = lexer.start();
        boolean signed = (lexer.is("-") || lexer.is("+")) && lexer.peek(next -> next.is("inf"));
        if ((signed || lexer.is("inf")) && !variables.containsKey("inf")) {
            double infinity = lexer.is("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
            if (signed) {
                lexer.advance();
            }
            lexer.advance();
            return new Side(Expression.of(0), OptionalDouble.of(infinity), offset);
        }
        Expression expression = parser.parse();
        return new Side(expression, expression.constant(), offset);
    }

    private boolean isRelation() {
        return lexer.is("<=") || lexer.is(">=") || lexer.is("==");
    }

    private String relation() {
        if (!isRelation()) {
            throw lexer.expected("an operator, <=, >= or ==");
        }
        String relation = lexer.text();
        lexer.advance();
        return relation;
    }

    @Override
    public Expression variable(String name, int offset) {
        Expression variable = variables.get(name);
        if (variable != null) {
            return variable;
        }
        String cause = outline.names.containsKey(name)
                ? " is a row, not a variable; its multiplier is dual(" + Syntax.name(name) + ")"
                : " is not declared" + suggestion(name, variables.keySet());
        return unknown(name, offset, Words.quote(name) + cause);
    }

    @Override
    public Expression dual(String row, int offset) {
        if (!inLeader) {
            throw new TextFault(offset, "only the leader may use a dual");
        }
        if (followerRows.contains(row)) {
            // A row with a fault of its own has no dual.
            return duals.getOrDefault(row, placeholder());
        }
        String cause = outline.names.containsKey(row)
                ? "only a follower's row has a dual, and " + Words.quote(row) + " is "
                        + (variables.containsKey(row) ? "a variable" : "the leader's")
                : "no follower has a row " + Words.quote(row) + suggestion(row, followerRows);
        return unknown(row, offset, cause);
    }

    /** Reports a name once, and lets the statement go on, since it may hold further faults. */
    private Expression unknown(String name, int offset, String cause) {
        if (reported.add(name)) {
            faults.add(new TextFault(offset, cause));
        }
        return placeholder();
    }

    /** A constant could cause faults that the text does not have, as in log(0). */
    private Expression placeholder() {
        return variables.values().stream().findFirst().orElse(Expression.of(1));
    }

    private String suggestion(String name, Set<String> known) {
        return known.size() > MAX_SUGGESTED || reported.contains(name)
                ? ""
                : Words.meant(name, List.copyOf(known))
                        .filter(meant -> !meant.isEmpty())
                        .map(meant -> "; did you mean " + Words.quote(meant) + "?")
                        .orElse("");
    }
}
