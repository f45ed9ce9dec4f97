package org.flowverifier.controller.result;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import org.flowverifier.controller.piston.internal.PistonOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The deprecated members of a request must agree with the methods' typed options. */
@SuppressWarnings("deprecation")
class RequestTest {
    @ParameterizedTest
    @CsvSource({
        "rate-of-rise, partition=open relax=yes flow=10sccm target-uncertainty=0.1% monte-carlo=20000",
        "piston, fill-pressure=1kPa oil-pressure=2kPa target-flow=1e-12mol/s repeats=3 duration=20h",
        "acoustic, mode=4 unregulated=yes mfc=A"
    })
    void theReleasedAccessorsAndConstructorLoseNoOption(String method, String options) {
        Request parsed = Request.Text.of(method, Request.MEASURE, (Object[]) ("gas=N2 " + options).split("[ =]"))
                .parse();

        assertThat(new Request(
                        parsed.method(),
                        parsed.task(),
                        parsed.gas(),
                        parsed.nominalMolPerS(),
                        parsed.tolerance(),
                        parsed.durationS(),
                        parsed.mode(),
                        parsed.unregulated(),
                        parsed.partitionOpen(),
                        parsed.mfc(),
                        parsed.figures()))
                .isEqualTo(parsed);
    }

    @Test
    void figuresAreInSiByTheirOptionsNames() {
        Request parsed = Request.Text.of("piston", Request.MEASURE, "gas", "N2", "fill-pressure", "1kPa", "repeats", 3)
                .parse();

        assertThat(parsed.figure("fill-pressure")).contains(1000.0);
        assertThat(parsed.figure("repeats")).contains(3.0);
        assertThat(PistonOptions.of(parsed))
                .isEqualTo(new PistonOptions(Optional.of(1000.0), Optional.empty(), Optional.of(3), Optional.empty()));
    }
}
