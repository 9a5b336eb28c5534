package org.dcbilevel.bilevel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import org.dcbilevel.core.RunOptions;
import org.junit.jupiter.api.Test;

/** The search in the leader's space, on models whose optima have a closed form. */
class ManyFollowersTest {
    private static final int COUNT = 500;
    private static final RunOptions OPTIONS =
            RunOptions.defaults().withThreads(1).withWorkLimit(12);

    private final BilevelModel model = new BilevelModel();
    private final List<Variable> price = model.leader().variables("price", 2, 0, 30);

    /** Each customer of a product buys its worth less the price, so the revenue is greatest at half the mean worth. */
    @Test
    void aClimbFindsAnInnerOptimumAndOneOnARowOfTheResponses() {
        List<Variable> bought = IntStream.range(0, COUNT)
                .mapToObj(i -> {
                    Player customer = model.addFollower();
                    Variable amount = customer.variable("amount" + i, 0, 100);
                    customer.minimize(amount.squared()
                            .times(0.5)
                            .plus(price.get(i % 2).minus(20 + i % 4).times(amount)));
                    return amount;
                })
                .toList();
        model.leader().maximize(Expression.sum(COUNT, i -> price.get(i % 2).times(bought.get(i))));

        assertThat(prices()).containsExactly(new double[] {10.5, 11}, within(1e-6));
        // Both prices rise alike until the mean amount has fallen from 10.75 to 8.
        model.leader().subjectTo(Expression.sum(bought).atMost(8 * COUNT));
        assertThat(prices()).containsExactly(new double[] {13.25, 13.75}, within(1e-5));
    }

    /** Each customer takes one unit if it is worth the price. Half of those of a product value it at 10, and half at 14. */
    @Test
    void aClimbEndsAtTheEdgeOfAJump() {
        Player customers = model.addFollower();
        List<Variable> bought = customers.variables("bought", COUNT, 0, 1);
        customers.subjectTo(Expression.sum(bought).atMost(2 * COUNT));
        customers.minimize(Expression.sum(
                COUNT, i -> price.get(i % 2).minus(i % 4 < 2 ? 10 : 14).times(bought.get(i))));
        model.leader().maximize(Expression.sum(COUNT, i -> price.get(i % 2).times(bought.get(i))));

        assertThat(model.solve(SolveMethod.POPULATION, OPTIONS.withWorkLimit(80))
                        .objective()
                        .orElseThrow())
                .isCloseTo(10 * COUNT, within(1e-3));
    }

    private double[] prices() {
        Solution solution = model.solve(SolveMethod.POPULATION, OPTIONS);
        return price.stream().mapToDouble(solution::value).toArray();
    }
}
