package org.dcbilevel.cli.batch;

import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.zip.CRC32;
import org.dcbilevel.bilevel.BilevelModel;
import org.dcbilevel.bilevel.DcProgram;

/** A problem to be run: a {@link BatchInstance} from files, or one that a program has stated. */
public sealed interface BatchProblem permits BatchInstance, BatchProblem.OfModel, BatchProblem.OfProgram {
    /** Returns what its rows call it. */
    String name();

    /** Returns a digest by which a change is noticed. The prefix keeps a spreadsheet from taking it for a number. */
    String checksum();

    private static String checksumOf(Object stated) {
        CRC32 sum = new CRC32();
        sum.update(stated.toString().getBytes(StandardCharsets.UTF_8));
        return String.format(Locale.ROOT, "crc-%08x", sum.getValue());
    }

    /** A model. */
    record OfModel(String name, BilevelModel model) implements BatchProblem {
        @Override
        public String checksum() {
            return checksumOf(model);
        }
    }

    /** A d.c. program. */
    record OfProgram(String name, DcProgram program) implements BatchProblem {
        @Override
        public String checksum() {
            return checksumOf(program);
        }
    }
}
