package org.flowverifier.drivers.inficon.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.flowverifier.drivers.inficon.internal.ScriptedCdg.frame;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Streams that are cut, noisy and delivered in pieces of any size. */
class CdgNoiseTest {
    private static final int FRAMES = 60;

    @Property(tries = 50, seed = "20100201")
    void everyIntactFrameIsReadAndNoDamageGivesAWrongReadingOrTime(@ForAll long seed) {
        var random = new Random(seed);
        var cdg = new ScriptedCdg();
        for (int i = 0; i < FRAMES; i++) {
            int counts = random.nextInt(32_000);
            // Up to one frame in six is damaged, which is short of a failure.
            boolean intact = i % 6 != 0 || random.nextBoolean();
            byte[] sent = intact ? frame(counts) : damaged(frame(counts), random);
            int cut = random.nextInt(sent.length + 1);
            cdg.taken.clear();

            cdg.listener.received(sent, cut, cdg.nowNs);
            cdg.send(Arrays.copyOfRange(sent, cut, sent.length));

            assertThat(cdg.countsTaken()).isSubsetOf((long) counts).hasSizeGreaterThanOrEqualTo(intact ? 1 : 0);
            assertThat(cdg.taken).allMatch(reading -> reading.timeNs() == cdg.nowNs - 20 * ScriptedCdg.MS);
        }
    }

    @Property(tries = 50, seed = "20100201")
    void randomBytesGiveNoReadingAndAreReportedAsDamage(@ForAll long seed) {
        var cdg = new ScriptedCdg();
        byte[] noise = new byte[2000];
        new Random(seed).nextBytes(noise);

        assertThatThrownBy(() -> cdg.send(noise)).hasMessageContaining("fail their checksum");
        assertThat(cdg.gauge.pressurePa()).isNaN();
        assertThat(cdg.gauge.staleMessage()).contains("fail their checksum");
    }

    private static byte[] damaged(byte[] frame, Random random) {
        int at = random.nextInt(frame.length);
        return switch (random.nextInt(4)) {
            case 0 -> Arrays.copyOf(frame, Math.max(1, at));
            case 1 -> Arrays.copyOfRange(frame, Math.max(1, at), frame.length);
            case 2 ->
                ByteBuffer.allocate(frame.length + 1)
                        .put(frame, 0, at)
                        .put((byte) random.nextInt())
                        .put(frame, at, frame.length - at)
                        .array();
            default -> {
                frame[at] = (byte) (frame[at] ^ random.nextInt(1, 256));
                yield frame;
            }
        };
    }
}
