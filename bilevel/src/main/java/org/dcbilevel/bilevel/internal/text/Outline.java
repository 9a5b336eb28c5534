package org.dcbilevel.bilevel.internal.text;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.dcbilevel.core.internal.Words;
import org.dcbilevel.lp.Sense;

/**
 * The first pass over a text. It finds the blocks, reads the declarations, and notes where the rows and the objectives
 * begin. Those are read later, since a name may be used before it is declared.
 */
final class Outline {
    private static final List<String> KEYWORDS = List.of("var", "int", "minimize", "maximize");

    /** The blocks in the order of the text. */
    final List<Block> blocks = new ArrayList<>();

    /** Where each variable and each named row is declared. */
    final Map<String, Integer> names = new HashMap<>();

    private final Lexer lexer;
    private final Faults faults;

    /** One player's block. Its name is empty if it has none. */
    record Block(boolean leader, String name, int offset, List<Declaration> variables, List<Statement> statements) {}

    /** A variable. */
    record Declaration(String name, int offset, double lower, double upper, boolean integer) {}

    /**
     * An objective, which has a sense, or a row, which may have a name.
     *
     * @param offset where its expression begins
     * @param end where it ends, with or without the semicolon that it should have
     */
    record Statement(Optional<Sense> sense, String name, int offset, int end) {}

    Outline(Lexer lexer, Faults faults) {
        this.lexer = lexer;
        this.faults = faults;
        while (lexer.kind() != Lexer.Kind.END) {
            try {
                block();
            } catch (TextFault fault) {
                faults.add(fault);
                while (lexer.kind() != Lexer.Kind.END && !beginsBlock()) {
                    lexer.advance();
                }
            }
        }
    }

    private boolean beginsBlock() {
        return (lexer.is("leader") || lexer.is("follower")) && lexer.peek(next -> next.is("{") || next.isName());
    }

    private void block() {
        int offset = lexer.start();
        boolean leader = lexer.accept("leader");
        if (!leader && !lexer.accept("follower")) {
            throw lexer.expected("'leader' or 'follower'");
        }
        String name = lexer.isName() ? lexer.name("a name") : "";
        lexer.expect("{");
        Block block = new Block(leader, name, offset, new ArrayList<>(), new ArrayList<>());
        blocks.add(block);
        while (!lexer.accept("}")) {
            if (lexer.kind() == Lexer.Kind.END || beginsBlock()) {
                throw new TextFault(offset, "this block is not closed by a '}'");
            }
            try {
                statement(block);
            } catch (TextFault fault) {
                faults.add(fault);
                skipStatement();
            }
            lexer.accept(";");
        }
        lexer.accept(";");
    }

    private void statement(Block block) {
        if (lexer.is(";")) {
            return;
        }
        String name = "";
        Optional<Sense> sense = Optional.empty();
        if (lexer.isName() && lexer.peek(next -> next.is(":"))) {
            int offset = lexer.start();
            name = lexer.name("a name");
            lexer.advance();
            declare(name, offset);
        } else if (beginsDeclaration()) {
            declaration(block);
            return;
        } else if (lexer.accept("minimize")) {
            sense = Optional.of(Sense.MINIMIZE);
        } else if (lexer.accept("maximize")) {
            sense = Optional.of(Sense.MAXIMIZE);
        } else if (lexer.isName() && lexer.peek(next -> next.isName() || next.kind() == Lexer.Kind.NUMBER)) {
            int offset = lexer.start();
            String word = lexer.name("a name");
            throw new TextFault(
                    offset,
                    Words.quote(word) + " begins no statement; "
                            + Words.meant(word, KEYWORDS)
                                    .map(keyword -> "did you mean '" + keyword + "'?")
                                    .orElse("write var, int, minimize, maximize, or a row with a ':' after its name"));
        }
        int offset = lexer.start();
        if (!endsStatement()) {
            lexer.advance();
        }
        skipStatement();
        block.statements().add(new Statement(sense, name, offset, lexer.start()));
    }

    private boolean beginsDeclaration() {
        return (lexer.is("var") || lexer.is("int"))
                && lexer.peek(next -> next.kind() != Lexer.Kind.SYMBOL || next.is(";"));
    }

    private void declaration(Block block) {
        boolean integer = lexer.is("int");
        lexer.advance();
        int offset = lexer.start();
        String name = lexer.name("the name of a variable");
        double lower = Double.NEGATIVE_INFINITY;
        double upper = Double.POSITIVE_INFINITY;
        try {
            if (lexer.accept("in")) {
                lexer.expect("[");
                lower = bound();
                lexer.expect(",");
                upper = bound();
                lexer.expect("]");
            } else if (lexer.is(",")) {
                throw new TextFault(lexer.start(), "each variable needs a statement of its own");
            }
        } finally {
            // Even with faulty bounds the name is known, so that its uses are no further faults.
            if (declare(name, offset)) {
                block.variables().add(new Declaration(name, offset, lower, upper, integer));
            }
        }
        if (!lexer.is(";")) {
            if (!lexer.beginsLine() && !endsStatement()) {
                throw lexer.expected("';' or bounds such as 'in [0, 1]'");
            }
            faults.add(lexer.missingSemicolon());
        }
    }

    private double bound() {
        double sign = lexer.is("-") ? -1 : 1;
        if (lexer.is("-") || lexer.is("+")) {
            lexer.advance();
        }
        if (lexer.accept("inf")) {
            return sign * Double.POSITIVE_INFINITY;
        }
        if (lexer.kind() != Lexer.Kind.NUMBER) {
            throw lexer.expected("a number, inf or -inf");
        }
        return sign * ExpressionParser.number(lexer) + 0.0;
    }

    private boolean declare(String name, int offset) {
        Integer earlier = names.putIfAbsent(name, offset);
        if (earlier != null) {
            faults.add(new TextFault(
                    offset, "the name " + Words.quote(name) + " is already taken, at " + faults.place(earlier)));
        }
        return earlier == null;
    }

    private boolean endsStatement() {
        return lexer.is(";") || lexer.is("}") || lexer.kind() == Lexer.Kind.END;
    }

    /** Stops at a keyword too, so that a missing semicolon does not hide the next statement. */
    private void skipStatement() {
        while (!endsStatement()
                && !beginsDeclaration()
                && !beginsBlock()
                && !lexer.is("minimize")
                && !lexer.is("maximize")) {
            lexer.advance();
        }
    }
}
