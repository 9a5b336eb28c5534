package org.dcbilevel.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class RunTest {
    @Test
    void progressThatIsPassedOnReachesThePhasesListenerAndNotTheRuns() {
        List<Progress> ofRun = new ArrayList<>();
        List<Progress> ofPhase = new ArrayList<>();
        Run phase = Run.start(RunOptions.defaults().withListener(ofRun::add)).withListener(ofPhase::add);

        phase.withListener(progress -> phase.options().listener().onProgress(progress.times(-1)))
                .reportValue(3);

        assertThat(ofRun).isEmpty();
        assertThat(ofPhase)
                .extracting(progress -> progress.objective().orElseThrow())
                .containsExactly(-3.0);
    }
}
