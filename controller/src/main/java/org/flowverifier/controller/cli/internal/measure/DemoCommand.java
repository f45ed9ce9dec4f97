package org.flowverifier.controller.cli.internal.measure;

import ch.qos.logback.classic.Level;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Comparator;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.flowverifier.controller.Json;
import org.flowverifier.controller.Method;
import org.flowverifier.controller.ServiceException;
import org.flowverifier.controller.cli.internal.common.ExitCode;
import org.flowverifier.controller.cli.internal.common.Interrupts;
import org.flowverifier.controller.cli.internal.common.Output;
import org.flowverifier.controller.cli.internal.common.ProgressPrinter;
import org.flowverifier.controller.cli.internal.records.ReportCommand;
import org.flowverifier.controller.cli.internal.text.ResultText;
import org.flowverifier.controller.cli.internal.text.Table;
import org.flowverifier.controller.config.Config;
import org.flowverifier.controller.methods.internal.Demo;
import org.flowverifier.controller.methods.internal.MeasurementMethod;
import org.flowverifier.controller.mfc.MfcCalibration;
import org.flowverifier.controller.mqtt.BrokerLink;
import org.flowverifier.controller.mqtt.Publisher;
import org.flowverifier.controller.result.Request;
import org.flowverifier.controller.result.Result;
import org.flowverifier.controller.service.ControlClient;
import org.flowverifier.controller.service.Service;
import org.flowverifier.controller.wiring.SimulatedHardware;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        name = "demo",
        description = "Measure a simulated flow with the whole service, and receive the result over MQTT.")
public final class DemoCommand implements Callable<Integer> {
    @Parameters(
            arity = "0..1",
            paramLabel = "METHOD",
            description = "A method, or mfc for a whole calibration with its certificate. Default: ${DEFAULT-VALUE}.")
    private String method = Method.RATE_OF_RISE.label();

    @Mixin
    private Output output;

    @Override
    public Integer call() throws IOException, InterruptedException {
        Demo demo = method.equals(MfcCalibration.TASK)
                ? wholeMfc()
                : MeasurementMethod.named(method).demo();
        // The service's log would break into the progress. An extension may have set up the log already.
        if (System.getenv("FLOWVERIFIER_LOG") == null
                && LoggerFactory.getLogger("org.flowverifier") instanceof ch.qos.logback.classic.Logger log) {
            log.setLevel(Level.WARN);
        }
        Path folder = Files.createTempDirectory("flowverifier-demo");
        try (var interrupts = new Interrupts()) {
            return demonstrate(demo, Config.parse(demo.fullConfig(), folder), interrupts);
        } finally {
            try (Stream<Path> files = Files.walk(folder)) {
                for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                    Files.delete(file);
                }
            }
        }
    }

    private static Demo wholeMfc() {
        LocalDate today = LocalDate.now(ZoneOffset.UTC);
        return new Demo(
                "At 40 times real time, it calibrates an Alicat whose hidden gain error is 0.4 %, bow 0.1 % and hysteresis 0.05 %.",
                """
                speed = 40
                [rate_of_rise]
                volume = "375.55(4) mL"
                length = "3.66 m"
                gauge_position = "1.55 m"
                max_pressure = "120 kPa"
                [[mfc]]
                name = "Demo"
                serial = "0001"
                gas = "N2"
                full_scale = "200 sccm"
                tolerance_of_reading = "0.8 %"
                tolerance_of_full_scale = "0.2 %"
                setpoints = "alicat"
                port = "ttyUSB0"
                model = "Simulated Alicat"
                [records]
                laboratory = "Demo laboratory"
                address = "Your address, from [records] in the config"
                customer = "Demo customer"
                location = "A simulated rig"
                box_serial = "DEMO-1"
                [[records.standard]]
                name = "Simulated pressure gauge"
                certificate = "DEMO-P"
                """ + "calibrated = " + today.minusMonths(3) + "\ndue = " + today.plusMonths(9),
                Request.Text.of(Method.RATE_OF_RISE.label(), MfcCalibration.TASK, "mfc", "Demo"),
                0,
                "sccm",
                Result.Flow::sccm);
    }

    private int demonstrate(Demo demo, Config config, Interrupts interrupts) throws IOException, InterruptedException {
        output.progress()
                .println(new Table("This demo is SIMULATED: real drivers, emulated chips, and a model of the gas.")
                        .paragraph(demo.story())
                        .toString(output.width()));
        String topic = Publisher.topic(
                config.service().id(), Request.MEASURE.equals(demo.request().task()) ? "result" : "calibration");
        BlockingQueue<String> messages = new LinkedBlockingQueue<>();
        try (var service = new Service(config, () -> SimulatedHardware.paced(config))) {
            BrokerLink subscriber =
                    BrokerLink.listen(service.brokerAddress(), topic, (from, json) -> messages.add(json));
            try (subscriber) {
                try (var progress = new ProgressPrinter(output.progress(), interrupts)) {
                    new ControlClient(config.service().stateDirectory()).measure(demo.request(), progress);
                }
                String message = messages.poll(10, TimeUnit.SECONDS);
                if (message == null) {
                    throw new ServiceException(
                            "The result did not arrive from the embedded broker. Check that loopback connections are allowed.");
                }
                Result result = Json.read(message, Result.class);
                Table table = ResultText.of(result).section();
                demo.comparison(result).lines().forEach(table::paragraph);
                output.progress().println();
                output.show(result, MessageText.addTo(table, topic, message));
                if (result.task() != null) {
                    Path page = Files.createTempFile("flowverifier-certificate-", ".html");
                    ReportCommand.page(result, config, config.service().stateDirectory())
                            .save(page);
                    output.progress().println("\nIts certificate is in " + page);
                } else {
                    output.progress().println("\nFor a whole MFC and its certificate: flowverifier demo mfc");
                }
                return ExitCode.of(result);
            }
        }
    }
}
