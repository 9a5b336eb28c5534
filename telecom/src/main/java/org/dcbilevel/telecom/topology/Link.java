package org.dcbilevel.telecom.topology;

import java.util.List;
import java.util.OptionalDouble;
import org.dcbilevel.core.internal.Numbers;
import org.dcbilevel.core.internal.Words;
import org.jspecify.annotations.Nullable;

/** A link as its file gives it, with only those of its attributes that the options ask for. */
final class Link {
    final String source;
    final String target;
    final int line;
    final @Nullable String id;

    /** The values of the attributes that may serve as the cost, NaN where one is missing. */
    final double[] costs;

    final double sharedCapacity;
    final boolean marked;
    boolean directed;

    Link(String source, String target, int line, Attributes attributes, ImportOptions options) {
        this.source = source;
        this.target = target;
        this.line = line;
        id = options.leaderLinks() instanceof LeaderLinks.Listed
                ? attributes.get("id").orElse(null)
                : null;
        List<String> candidates = LinkCosts.candidates(options);
        costs = new double[candidates.size()];
        for (int i = 0; i < costs.length; i++) {
            String name = candidates.get(i);
            costs[i] = attributes
                    .get(name)
                    .map(text -> options.cost().isPresent()
                            ? Numbers.require(name, text)
                            : Numbers.parse(text).orElse(Double.NaN))
                    .orElse(Double.NaN);
        }
        sharedCapacity = options.sharedCapacity()
                .flatMap(name -> attributes.get(name).map(text -> Numbers.require(name, text)))
                .orElse(Double.POSITIVE_INFINITY);
        marked = options.leaderLinks() instanceof LeaderLinks.Attribute rule
                && attributes.get(rule.name()).filter(text -> marks(rule, text)).isPresent();
    }

    private static boolean marks(LeaderLinks.Attribute rule, String text) {
        OptionalDouble number = Numbers.parse(text);
        return rule.value()
                .map(value ->
                        value.equalsIgnoreCase(text) || (number.isPresent() && number.equals(Numbers.parse(value))))
                .orElseGet(() -> number.isPresent()
                        ? number.getAsDouble() != 0
                        : Words.yesOrNo(text).orElse(true));
    }
}
