package org.dcbilevel.telecom.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.dcbilevel.core.InputException;
import org.dcbilevel.telecom.Follower;
import org.dcbilevel.telecom.Network;
import org.dcbilevel.telecom.Price;
import org.dcbilevel.telecom.PriceList;
import org.dcbilevel.telecom.Response;
import org.dcbilevel.telecom.Rule;
import org.dcbilevel.telecom.Ties;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PriceListJsonTest {
    private static final String NETWORK = """
            {'rules': [{'name': 'cap', 'prices': {'entry': 1}, 'arcs': [{'arc': 2, 'weight': 0.5}], 'max': 12},
                       {'prices': {'north': -1}, 'min': -0.2}],
             'arcs': [{'from': 'A', 'to': 'B', 'cost': 4, 'ownCost': 1.5, 'tariff': {'prices': {'north': 140, 'entry': 1}}},
                      {'from': 'B', 'to': 'C', 'cost': 3, 'tariff': {'max': 20}},
                      {'from': 'A', 'to': 'C', 'cost': 30}],
             'prices': [{'name': 'north', 'max': 0.25}, {'name': 'entry', 'min': 1, 'max': 10}],
             'demands': [{'from': 'A', 'to': 'C', 'volume': 2}]}
            """;

    @TempDir
    Path folder;

    private Network read(String json) throws IOException {
        return NetworkFiles.read(Files.writeString(folder.resolve("net.json"), json.replace("'", "\"")));
    }

    @Test
    void aPriceListIsWrittenAsVersionTwoAndReadBackExactly() throws IOException {
        Network network = read(NETWORK);
        Path file = folder.resolve("out.json");
        NetworkFiles.write(network, file);
        Network again = NetworkFiles.read(file);

        assertThat(Files.readString(file)).contains("\"formatVersion\": 2");
        assertThat(again.prices()).containsExactly(new Price("north", 0, 0.25), new Price("entry", 1, 10));
        assertThat(again.pricesOf(0)).isEqualTo(Map.of("north", 140.0, "entry", 1.0));
        assertThat(again.ownCost(0)).isEqualTo(1.5);
        assertThat(again.rules())
                .containsExactly(
                        new Rule("cap", Map.of("entry", 1.0), Map.of(1, 0.5), Double.NEGATIVE_INFINITY, 12),
                        Rule.onPrices("", Map.of("north", -1.0)).atLeast(-0.2));
    }

    @Test
    void givenTariffsAreSplitIntoPricesThatKeepTheRules() throws IOException {
        Network network = read(NETWORK);
        PriceList list = PriceList.ofTariffs(network, List.of(30.0, 20.0));

        assertThat(list.prices()).isEqualTo(Map.of("north", 0.2, "entry", 2.0));
        assertThat(list.rules()).allMatch(PriceList.RuleCheck::binds);
        assertThat(list.keepsRules()).isTrue();
        assertThat(PriceList.ofTariffs(network, List.of(31.0, 20.0)).keepsRules())
                .isFalse();
    }

    @Test
    void aTieThatLosesMoneyIsLostByAnOptimisticClient() throws IOException {
        Follower follower = Follower.of(read(NETWORK.replace("1.5", "25")));
        Response won = follower.respond(List.of(13.0, 10.0), Ties.PESSIMISTIC).orElseThrow();

        assertThat(won.revenue()).isEqualTo(46);
        assertThat(won.profit()).isEqualTo(-4);
        assertThat(follower.respond(List.of(13.0, 10.0), Ties.OPTIMISTIC)
                        .orElseThrow()
                        .profit())
                .isZero();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'north': 140 | 'nort': 140 | line 3, arc 1: unknown price "nort"; did you mean "north"?
            'north': 140 | 'north': 0 | arc 1: the weight of "north" in a tariff must be positive
            'north': 140 | 'north': 'x' | the weight of "north" must be a finite number
            'arc': 2 | 'arc': 3 | line 1, rule 1: arc 3 (A -> C) has no tariff
            'arc': 2 | 'arc': 9 | rule 1: there is no arc 9 among 3 arcs
            , 'min': -0.2 | `` | rule 2: the rule has neither a min nor a max
            'max': 12 | 'min': 13, 'max': 12 | rule 1: rule min 13.0 is above its max 12.0
            'name': 'entry' | 'name': 'north' | price 2: price "north" is listed twice
            'cost': 30 | 'cost': 30, 'ownCost': 1 | arc 3 (A -> C) has no tariff, so it can have no own cost
            'ownCost' | 'owncost' | did you mean "ownCost"?
            """)
    void aFaultIsNamedWithItsPlace(String right, String wrong, String message) {
        assertThatThrownBy(() -> read(NETWORK.replace(right, wrong)))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }
}
