package org.flowverifier.metrology.gas;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * The bundled data of one gas, as rows of numbers under keywords. NOTICE.txt, beside the data files, describes the
 * format.
 */
record GasData(Map<String, List<double[]>> rowsByKeyword) {
    static GasData load(String formula) {
        Map<String, List<double[]>> rows = new HashMap<>();
        for (String line : lines(formula + ".txt")) {
            String[] words = line.split(" ", -1);
            rows.computeIfAbsent(words[0], unused -> new ArrayList<>())
                    .add(Arrays.stream(words)
                            .skip(1)
                            .mapToDouble(Double::parseDouble)
                            .toArray());
        }
        return new GasData(rows);
    }

    static List<String> lines(String resource) {
        try (InputStream in = Objects.requireNonNull(GasData.class.getResourceAsStream(resource), resource)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .filter(line -> !line.startsWith("#"))
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    List<double[]> rows(String keyword) {
        return rowsByKeyword.getOrDefault(keyword, List.of());
    }

    double[] row(String keyword) {
        return rows(keyword).get(0);
    }

    Optional<double[]> optionalRow(String keyword) {
        return rows(keyword).stream().findFirst();
    }
}
