package org.dcbilevel.cli.pricing;

import org.dcbilevel.telecom.io.Scenario;

/**
 * A scenario of a comparison with its result.
 *
 * @param index its position, which is 0 for the base
 */
record ScenarioRun(int index, Scenario scenario, Pricing pricing) {
    ScenarioRun with(Pricing better) {
        return new ScenarioRun(index, scenario, better);
    }
}
