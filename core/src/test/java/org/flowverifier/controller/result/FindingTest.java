package org.flowverifier.controller.result;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.flowverifier.controller.calibration.Calibration;
import org.flowverifier.metrology.uncertainty.Estimate;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FindingTest {
    @ParameterizedTest
    @CsvSource({"0, Infinity", "0, NaN", "NaN, 1", "-Infinity, 1"})
    void aCalibrationThatIsNotFiniteIsNeverStored(double value, double uncertainty) {
        Finding finding = new Finding(Optional.empty(), List.of(), List.of(), Map.of())
                .calibrating(Calibration.of("leak", null, Estimate.of(value, uncertainty), "mol/s"));

        Result result = Result.ofTool("rate-of-rise", "leak-check", finding, true);

        assertThat(result.valid()).isFalse();
        assertThat(result.problems()).singleElement().asString().contains("no finite value", "leak");
        assertThat(result.calibrated()).isNull();
    }
}
