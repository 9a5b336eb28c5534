package org.dcbilevel.bilevel.internal.nlp;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.dcbilevel.bilevel.internal.calculus.Condition;
import org.dcbilevel.bilevel.internal.calculus.Interval;
import org.dcbilevel.bilevel.internal.calculus.Ranges;

/** Some alternatives, of which at least one must hold with all its conditions. */
public record Disjunction(List<List<Condition>> alternatives) {
    /** Returns the nodes of all conditions of some disjunctions. */
    public static IntStream nodes(List<Disjunction> disjunctions) {
        return disjunctions.stream()
                .flatMap(each -> each.alternatives.stream())
                .flatMap(List::stream)
                .mapToInt(Condition::node);
    }

    /** Returns how far each alternative is from holding, given how far each condition is. */
    public double[] misses(ToDoubleFunction<Condition> miss) {
        double[] misses = new double[alternatives.size()];
        for (int k = 0; k < misses.length; k++) {
            for (Condition condition : alternatives.get(k)) {
                misses[k] = Math.max(misses[k], miss.applyAsDouble(condition));
            }
        }
        return misses;
    }

    /** Returns the numbers of the alternatives that some ranges leave possible. */
    List<Integer> possible(Ranges ranges) {
        List<Integer> possible = new ArrayList<>();
        for (int k = 0; k < alternatives.size(); k++) {
            if (all(alternatives.get(k), ranges::allows)) {
                possible.add(k);
            }
        }
        return possible;
    }

    /** Returns whether one alternative holds all over some ranges. */
    boolean isImplied(Ranges ranges) {
        return !all(alternatives, alternative -> !all(alternative, ranges::implies));
    }

    /** Returns what all of some alternatives demand. */
    List<Condition> common(List<Integer> possible) {
        List<Condition> common = new ArrayList<>();
        for (Condition first : alternatives.get(possible.get(0))) {
            Interval hull = first.range();
            int holders = 1;
            for (int k : possible.subList(1, possible.size())) {
                for (Condition other : alternatives.get(k)) {
                    if (other.node() == first.node()) {
                        hull = hull.hull(other.range());
                        holders++;
                        break;
                    }
                }
            }
            if (holders == possible.size() && (holders == 1 || !hull.equals(Interval.ALL))) {
                common.add(new Condition(first.node(), hull));
            }
        }
        return common;
    }

    private static <T> boolean all(List<T> members, Predicate<T> test) {
        for (T member : members) {
            if (!test.test(member)) {
                return false;
            }
        }
        return true;
    }
}
