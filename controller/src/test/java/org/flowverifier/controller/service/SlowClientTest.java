package org.flowverifier.controller.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.flowverifier.controller.ServiceException;
import org.flowverifier.controller.service.ControlLink.Call;
import org.flowverifier.controller.service.ControlLink.Reply;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SlowClientTest {
    @TempDir
    Path folder;

    @Test
    void theLastReplyReachesAClientThatLetProgressFillTheSocket() throws IOException {
        try (var listener =
                        ServerSocketChannel.open(StandardProtocolFamily.UNIX).bind(ControlLink.address(folder));
                var client = new ControlLink(SocketChannel.open(ControlLink.address(folder)))) {
            String answer = "x".repeat(100_000);
            try (var service = new ControlLink(listener.accept())) {
                while (service.flush()) {
                    service.offer(Reply.asking("progress"));
                }
                service.writeLast(Reply.of(new ServiceException(answer)));
            }

            // A confirmation that comes too late must not hide the reply either.
            client.send(ControlLink.encode(new Call("confirm", null)));
            Reply reply;
            do {
                reply = client.read(Reply.class, Duration.ZERO).orElseThrow();
            } while (reply.prompt() != null);
            assertThat(reply.failure()).isEqualTo(answer);
        }
    }

    @Test
    void aSilentClientThatMustMakeRoomIsToldWhy() throws IOException {
        List<ControlLink> clients = new ArrayList<>();
        try (var listener = new ControlListener(ControlLink.address(folder).getPath(), (call, user, link) -> {})) {
            for (int i = 0; i < 33; i++) {
                clients.add(new ControlLink(SocketChannel.open(ControlLink.address(folder))));
            }
            assertThat(clients.get(0)
                            .read(Reply.class, TestBox.TIMEOUT)
                            .orElseThrow()
                            .failure())
                    .contains("more than 32 clients", "Try again");
            assertThat(clients.get(1).read(Reply.class, Duration.ZERO)).isEmpty();
        } finally {
            for (ControlLink client : clients) {
                client.close();
            }
        }
    }
}
