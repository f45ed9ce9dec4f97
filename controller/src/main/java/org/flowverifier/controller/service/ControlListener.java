package org.flowverifier.controller.service;

import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.ClosedSelectorException;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import jdk.net.ExtendedSocketOptions;
import org.flowverifier.controller.Json;
import org.flowverifier.controller.ServiceException;
import org.flowverifier.controller.TextFiles;
import org.flowverifier.controller.internal.StateFiles;
import org.flowverifier.controller.service.ControlLink.Call;
import org.flowverifier.controller.service.ControlLink.Reply;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Accepts the control socket's clients and reads their calls, on one thread that never blocks on any one client. */
final class ControlListener implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(ControlListener.class);
    private static final int MOST_PENDING_CLIENTS = 32;
    private static final int BACKLOG = 256;

    private static final long SWEEP_MS = 1000;

    /** Handles a call, and becomes responsible for closing the link. It must not block. */
    interface Handler {
        void handle(Call call, String user, ControlLink link);
    }

    private record PendingClient(SelectionKey key, ControlLink link, String user) {}

    private final Path file;
    private final Handler handler;
    private final ServerSocketChannel listener;
    private final Selector selector;
    private final Deque<PendingClient> pending = new ArrayDeque<>();

    ControlListener(Path file, Handler handler) {
        this.file = file;
        this.handler = handler;
        try {
            // Set up Jackson for this type now. The first call may be an abort, which must not wait for that.
            Json.read("{}", Call.class);
            // The socket is created under a temporary name, and renamed once its permissions are set. An existing
            // socket was left by a crash.
            Path fresh = file.resolveSibling("control.new");
            for (Path path : List.of(fresh, file)) {
                if (Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
                    StateFiles.setAside(path);
                }
            }
            Files.deleteIfExists(fresh);
            listener = ServerSocketChannel.open(StandardProtocolFamily.UNIX)
                    .bind(UnixDomainSocketAddress.of(fresh), BACKLOG);
            Files.setPosixFilePermissions(fresh, PosixFilePermissions.fromString("rw-rw----"));
            Files.move(fresh, file, StandardCopyOption.ATOMIC_MOVE);
            selector = Selector.open();
            listener.configureBlocking(false).register(selector, SelectionKey.OP_ACCEPT);
        } catch (IOException failure) {
            throw new ServiceException(
                    "Cannot create the control socket " + file + ": " + TextFiles.reason(failure) + ".", failure);
        }
        var thread = new Thread(this::listen, "control-listener");
        thread.setDaemon(true);
        thread.start();
    }

    @Override
    public void close() throws IOException {
        try (listener) {
            selector.close();
        }
        Files.deleteIfExists(file);
    }

    private void listen() {
        while (selector.isOpen()) {
            try {
                selector.select(ready -> {}, SWEEP_MS);
                accept();
            } catch (IOException | ClosedSelectorException failure) {
                LOG.debug("Accepting a client", failure);
                LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(20));
            }
            pending.removeIf(this::handOver);
            // A slow client has no time limit. But the oldest that has sent nothing must not keep a new one out.
            while (pending.size() > MOST_PENDING_CLIENTS) {
                turnAway(pending.remove().link);
            }
        }
        pending.forEach(client -> drop(client.link));
    }

    private void accept() throws IOException {
        SocketChannel client = listener.accept();
        if (client != null) {
            try {
                String user = client.getOption(ExtendedSocketOptions.SO_PEERCRED)
                        .user()
                        .getName();
                SelectionKey key = client.configureBlocking(false).register(selector, SelectionKey.OP_READ);
                pending.add(new PendingClient(key, new ControlLink(client), user));
            } catch (IOException | ClosedSelectorException failure) {
                client.close();
                throw failure;
            }
        }
    }

    /** Passes the client's call to the handler. Returns false if the call has not yet fully arrived. */
    private boolean handOver(PendingClient client) {
        try {
            Optional<Call> call = client.link.read(Call.class, Duration.ZERO);
            if (call.isPresent()) {
                client.key.cancel();
                handler.handle(call.get(), client.user, client.link);
            }
            return call.isPresent();
        } catch (IOException | RuntimeException failure) {
            LOG.debug("Reading a call", failure);
            drop(client.link);
            return true;
        }
    }

    private static void turnAway(ControlLink link) {
        try (link) {
            link.offer(Reply.of(new ServiceException("The service has turned this command away, because more than "
                    + MOST_PENDING_CLIENTS + " clients were connected and had sent nothing. Try again.")));
        } catch (IOException failure) {
            LOG.debug("Turning a client away", failure);
        }
    }

    private static void drop(ControlLink link) {
        try {
            link.close();
        } catch (IOException failure) {
            LOG.debug("Closing a client", failure);
        }
    }
}
