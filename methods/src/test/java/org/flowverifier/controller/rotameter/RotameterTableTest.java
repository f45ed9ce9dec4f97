package org.flowverifier.controller.rotameter;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.flowverifier.controller.logs.LogSource;
import org.flowverifier.metrology.rotameter.RotameterFit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RotameterTableTest {
    @TempDir
    Path folder;

    @Test
    void remarksHeadersAndTotalsAreNoReadingsButRepeatsAre() throws IOException {
        String header = "liquid,Remarks,density_g_cm3,viscosity_cP,Full scale,mark,Mark note,flow_mL_min\n";
        Path table = Files.writeString(
                folder.resolve("meter.csv"),
                header
                        + "water,\"steady, 2 runs\",1.0,1.0,10,2,top of float,60\n"
                        + "water,3,1.0,1.0,10,2,,60\n"
                        + header
                        + "second day,new float\n"
                        + "IPA,,0.8,2.0,10,4,,120\n"
                        + "Average,,0.9,1.3,10,2.7,,80\n");
        List<String> warnings = new ArrayList<>();
        assertThat(MeterFile.readings(LogSource.of(table), warnings))
                .extracting(RotameterFit.Reading::mark)
                .containsExactly(2.0, 2.0, 4.0);
        assertThat(warnings).singleElement().asString().endsWith("3.");
    }
}
