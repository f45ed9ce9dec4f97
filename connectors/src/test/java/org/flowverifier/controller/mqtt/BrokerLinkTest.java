package org.flowverifier.controller.mqtt;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class BrokerLinkTest {
    @Test
    void aListenerThatIsDroppedAsItSubscribesTriesAgain() throws Exception {
        try (var broker = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            broker.setSoTimeout(20_000);
            var heard = new CompletableFuture<String>();
            CompletableFuture<BrokerLink> link = CompletableFuture.supplyAsync(() -> BrokerLink.listen(
                    "tcp://127.0.0.1:" + broker.getLocalPort(), "t", (topic, text) -> heard.complete(text)));

            try (Socket dropped = broker.accept()) {
                awaitSubscribe(dropped);
            }
            try (Socket kept = broker.accept()) {
                byte[] subscribe = awaitSubscribe(kept);
                // A SUBACK with the same packet id, and a PUBLISH.
                kept.getOutputStream().write(new byte[] {(byte) 0x90, 3, subscribe[0], subscribe[1], 1});
                kept.getOutputStream().write(new byte[] {0x30, 4, 0, 1, 't', '!'});

                assertThat(heard.get(20, TimeUnit.SECONDS)).isEqualTo("!");
                link.join().close();
            }
        }
    }

    private static byte[] awaitSubscribe(Socket client) throws IOException {
        readShortPacket(client.getInputStream());
        client.getOutputStream().write(new byte[] {0x20, 2, 0, 0});
        return readShortPacket(client.getInputStream());
    }

    private static byte[] readShortPacket(InputStream in) throws IOException {
        return in.readNBytes(in.readNBytes(2)[1]);
    }
}
