package org.flowverifier.drivers.audio;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import javax.sound.sampled.AudioFormat;
import javax.sound.sampled.AudioSystem;
import javax.sound.sampled.LineUnavailableException;
import javax.sound.sampled.Mixer;
import javax.sound.sampled.SourceDataLine;
import javax.sound.sampled.TargetDataLine;
import org.flowverifier.drivers.HardwareException;
import org.flowverifier.drivers.internal.Reasons;
import org.jspecify.annotations.Nullable;

/**
 * A stereo card. The left channel has the speaker and the microphone; the right output is wired to the right input.
 * Java silently restarts a stream after an underrun or an overrun, so only that loopback can reveal one.
 */
public final class SoundCard implements AudioDevice {
    private static final int FRAME_BYTES = 8;
    private static final double FULL_SCALE = 0x1p31;
    private static final double BUFFER_S = 0.2;

    /** How long the audio thread may be delayed before the output underruns. */
    private static final double PREFILL_S = 0.1;

    private record Lines(SourceDataLine out, TargetDataLine in) {}

    private final Optional<String> name;
    private final AudioFormat format;
    private final ByteBuffer block;
    private volatile @Nullable Lines lines;

    /** The name is any part of the card's; without one, the system's default is used. */
    public SoundCard(Optional<String> name, double rateHz, int blockSamples) {
        this.name = name;
        format = new AudioFormat((float) rateHz, Integer.SIZE, 2, true, false);
        block = ByteBuffer.allocate(blockSamples * FRAME_BYTES).order(ByteOrder.LITTLE_ENDIAN);
    }

    @Override
    public void open() {
        try {
            Mixer.Info card = name.map(SoundCard::find).orElse(null);
            var opened =
                    new Lines(AudioSystem.getSourceDataLine(format, card), AudioSystem.getTargetDataLine(format, card));
            lines = opened;
            opened.out.open(format, bytes(BUFFER_S));
            opened.in.open(format, bytes(BUFFER_S));
            opened.in.start();
            // Capture may take a while to begin. The output is primed only then, or it would underrun.
            opened.in.read(block.array(), 0, block.capacity());
            opened.in.flush();
            opened.out.start();
            opened.out.write(new byte[bytes(PREFILL_S)], 0, bytes(PREFILL_S));
        } catch (LineUnavailableException | IllegalArgumentException failure) {
            close();
            throw new HardwareException(
                            "Cannot open the sound card (" + Reasons.of(failure)
                                    + "). Inspect its overlay and acoustic.device, and check that this user is in the group audio.",
                            failure)
                    .in("sound card");
        }
    }

    @Override
    public long exchange(double[] speaker, double[] microphone, double[] loopback) {
        Lines open = lines;
        for (int i = 0; i < speaker.length; i++) {
            // The cast saturates, and turns NaN into silence.
            int sample = (int) (speaker[i] * FULL_SCALE);
            block.putInt(i * FRAME_BYTES, sample).putInt(i * FRAME_BYTES + Integer.BYTES, sample);
        }
        int size = block.capacity();
        if (open == null
                || open.out.write(block.array(), 0, size) != size
                || open.in.read(block.array(), 0, size) != size) {
            throw new HardwareException("The sound card has stopped. Inspect it and its connection.").in("sound card");
        }
        for (int i = 0; i < speaker.length; i++) {
            microphone[i] = block.getInt(i * FRAME_BYTES) / FULL_SCALE;
            loopback[i] = block.getInt(i * FRAME_BYTES + Integer.BYTES) / FULL_SCALE;
        }
        return System.nanoTime() - (long) (1e9 * open.in.available() / FRAME_BYTES / format.getSampleRate());
    }

    @Override
    public void close() {
        Lines open = lines;
        lines = null;
        if (open != null) {
            open.out.close();
            open.in.close();
        }
    }

    private int bytes(double durationS) {
        return FRAME_BYTES * (int) (durationS * format.getSampleRate());
    }

    private static Mixer.Info find(String name) {
        List<Mixer.Info> cards = Arrays.stream(AudioSystem.getMixerInfo())
                .filter(card -> !card.getName().startsWith("Port "))
                .toList();
        return cards.stream()
                .filter(card -> card.getName().toLowerCase(Locale.ROOT).contains(name.toLowerCase(Locale.ROOT)))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(
                        "none of " + cards.stream().map(Mixer.Info::getName).toList() + " has that name"));
    }
}
