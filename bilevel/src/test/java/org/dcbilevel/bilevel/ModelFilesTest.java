package org.dcbilevel.bilevel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.dcbilevel.core.InputException;
import org.dcbilevel.core.RunOptions;
import org.dcbilevel.core.Status;
import org.dcbilevel.core.TestData;
import org.dcbilevel.lp.mps.MpsModel;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class ModelFilesTest {
    private static final RunOptions OPTIONS =
            RunOptions.defaults().withThreads(1).withWorkLimit(20_000);

    /** The leader earns price times amount. */
    private static final String SELLER = """
            NAME seller
            ROWS
             N COST
            COLUMNS
             price COST 0
             amount COST 0
            BOUNDS
             UP B price 10
            QUADOBJ
             price amount -1
            ENDATA
            """;

    private static final String BUYER = "@NUMVARS 1 @NUMCONSTRS 0 @VARSBEGIN amount -8 @VARSEND\n";

    @TempDir
    Path folder;

    private final List<String> warnings = new ArrayList<>();

    private BilevelModel read(String mps, String aux) throws IOException {
        return ModelFiles.read(
                Files.writeString(folder.resolve("m.mps"), mps),
                Files.writeString(folder.resolve("m.aux"), aux),
                warnings::add);
    }

    @Test
    void theFollowersQuadraticTermsAreInTheConventionOfQuadobj() throws IOException {
        Solution solution = read(SELLER, BUYER + "@QUADBEGIN\namount amount 2\nprice amount 1\n@QUADEND")
                .solve(SolveMethod.EXACT, OPTIONS);
        assertThat(solution.status()).isEqualTo(Status.OPTIMAL);
        assertThat(solution.objective().orElseThrow()).isCloseTo(-8, within(1e-7));
        assertThat(warnings).isEmpty();
    }

    /** The buyer takes all or nothing, and all up to a price of 8 + 1 / 2. */
    @Test
    void aFollowerNeedNotBeConvex() throws IOException {
        Solution solution = read(
                        SELLER.replace(" UP B price 10", " UP B price 10\n UP B amount 1"),
                        BUYER + "@QUADBEGIN\namount amount -1\nprice amount 1\n@QUADEND")
                .solve(SolveMethod.AUTO, OPTIONS);
        assertThat(solution.status()).isEqualTo(Status.OPTIMAL);
        assertThat(solution.objective().orElseThrow()).isCloseTo(-8.5, within(1e-7));
    }

    @ParameterizedTest
    @CsvSource({
        "@QUADBEGIN amount amount 2, not closed",
        "@QUADBEGIN amount volume 2 @QUADEND, volume",
        "@QUADBEGIN amount price 1 price amount 1 @QUADEND, twice",
        "@QUADSTART amount amount 2 @QUADEND, @QUADSTART",
        "IC 1 IC 1, IB"
    })
    void aFaultyBlockIsRefusedWithItsCause(String block, String cause) {
        assertThatExceptionOfType(InputException.class)
                .isThrownBy(() -> read(SELLER, BUYER + block))
                .withMessageContainingAll("m.aux", cause);
    }

    @Test
    void anAuxFileInOtherLetterCaseIsFound() throws IOException {
        Path aux = Files.writeString(folder.resolve("MODEL.AUX"), BUYER);
        Optional<Path> found = ModelFiles.findAux(folder.resolve("MODEL.MPS"));
        assertThat(Files.isSameFile(found.orElseThrow(), aux)).isTrue();
    }

    @ParameterizedTest
    @EnumSource
    void aWrittenModelHasTheSameAnswer(DenseProblem.Kind kind) {
        for (int seed = 0; seed < 6; seed++) {
            BilevelModel model = new DenseProblem(kind, seed).model(seed % 2 == 0, seed % 3 == 0);
            ModelFiles.write(model, folder.resolve("m.mps"), folder.resolve("m.aux"));
            Solution before = model.solve(SolveMethod.EXACT, OPTIONS);
            Solution after = ModelFiles.read(folder.resolve("m.mps"), folder.resolve("m.aux"), warnings::add)
                    .solve(SolveMethod.EXACT, OPTIONS);
            assertThat(after.status()).isEqualTo(before.status());
            assertThat(after.objective().orElse(0)).isCloseTo(before.objective().orElse(0), within(1e-5));
        }
    }

    @Test
    void theSingleLevelFormPairsEachInequalityWithItsMultiplier() {
        MpsModel single = ModelFiles.singleLevel(
                ModelGenerator.generate(ModelGenerator.Family.QQ, 2, 1).model());
        assertThat(single.sos1Sets()).hasSize(6).allMatch(set -> set.columns().size() == 2);
        assertThat(single.program().columnName(0)).isEqualTo("x1");
    }

    @Test
    void mixedMagnitudesDoNotHideARay() {
        Path mps = TestData.shared("faults/solver/bilevel-infeasible.mps");
        assertThat(ModelFiles.read(mps, ModelFiles.auxBeside(mps), warnings::add)
                        .solve(SolveMethod.AUTO, OPTIONS.withWorkLimit(300))
                        .status())
                .isEqualTo(Status.UNBOUNDED);
    }
}
