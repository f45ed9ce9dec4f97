package org.flowverifier.controller.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Stream;

/** Keeps the state directory's files with the service's user. A file that root leaves there can stop the service. */
public final class StateOwner {
    /** The user and the group that the package creates. */
    public static final String SERVICE_USER = "flowverifier";

    static final String ROOT = "root";
    private static final String JOURNAL = "journal.sqlite";

    private StateOwner() {}

    /** Why this user must not run a service on the directory, if it is another user's. */
    public static Optional<String> refusalToRun(Path directory) {
        return refusalToRun(directory, currentUser(), Files.isWritable(directory));
    }

    static Optional<String> refusalToRun(Path directory, String user, boolean mayWrite) {
        // For the service's own user, it is the files that are wrong. Its start says how to repair them.
        if (user.equals(SERVICE_USER) || (mayWrite && !user.equals(ROOT))) {
            return Optional.empty();
        }
        return rightfulOwner(directory)
                .filter(owner -> !owner.equals(user))
                .map(owner -> "The state directory " + directory + " belongs to the user " + owner + ", and "
                        + (user.equals(ROOT)
                                ? "files that root left there would keep that user's service from starting. "
                                : user + " may not write there. ")
                        + (owner.equals(SERVICE_USER)
                                ? "Start the service with \"sudo systemctl start flowverifier\". To run it in this terminal, put"
                                : "Set service.state_directory to another folder, or put")
                        + " \"sudo -u " + owner + "\" before this command.");
    }

    /** If root has written these files in another user's state directory, gives them to that user. */
    public static void handOver(Path directory, Path... files) throws IOException {
        if (!currentUser().equals(ROOT) || ownerOf(directory).orElse(ROOT).equals(ROOT)) {
            return;
        }
        PosixFileAttributes folder = Files.readAttributes(directory, PosixFileAttributes.class);
        for (Path file : files) {
            if (Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)
                    && ownerOf(file).equals(Optional.of(ROOT))) {
                var view = Files.getFileAttributeView(file, PosixFileAttributeView.class, LinkOption.NOFOLLOW_LINKS);
                view.setOwner(folder.owner());
                view.setGroup(folder.group());
            }
        }
    }

    /** The cause and the cure, if the packaged service's journal belongs to another user. Any user may ask. */
    public static Optional<String> foreignJournal(Path directory) {
        Path journal = directory.resolve(JOURNAL);
        return ownerOf(directory)
                .filter(SERVICE_USER::equals)
                .flatMap(user -> wrongOwner(directory, journal, user))
                .map(cure -> "It cannot write " + journal + ". " + cure);
    }

    /** A warning about another user's files that the running service would need to read, or to write in place. */
    public static Optional<String> foreignFiles(Path directory) {
        return Stream.ofNullable(directory.toFile().list())
                .flatMap(Arrays::stream)
                .sorted()
                .filter(name -> name.matches("audit\\.log|(simulated-)?gas|.*\\.new"))
                .map(directory::resolve)
                .filter(file -> file.toString().endsWith("gas") ? !Files.isReadable(file) : !Files.isWritable(file))
                .flatMap(
                        file -> wrongOwner(directory, file, currentUser())
                                .map(cure -> "The service cannot use " + file + ". " + cure)
                                .stream())
                .findFirst();
    }

    /** The cause and the cure, if a file of the state directory, or the directory itself, is not this user's. */
    static Optional<String> wrongOwner(Path directory, Path file, String user) {
        Optional<String> rightful = rightfulOwner(directory).filter(owner -> !owner.equals(user));
        if (rightful.isPresent() && !user.equals(SERVICE_USER) && !user.equals(ROOT)) {
            // This is a person's command, and the files are as they should be.
            return Optional.of("It belongs to the user " + rightful.get() + ", so put \"sudo -u " + rightful.get()
                    + "\" before this command.");
        }
        // A mistaken service.state_directory, such as /var, must not lead to advice to change all of its files.
        boolean holdsState =
                Files.exists(directory.resolve(JOURNAL)) || ownerOf(directory).equals(Optional.of(user));
        return ownerOf(file)
                .filter(owner -> holdsState && !owner.equals(user) && !user.equals(ROOT) && !user.equals("?"))
                .map(owner -> "It belongs to " + owner + ", and not to the service's user " + user
                        + (owner.equals(ROOT) ? ", as happens when root runs the service or restores a backup" : "")
                        + ". Run \"sudo chown -R " + user + ": " + forShell(directory)
                        + "\", and restart the service.");
    }

    /** Java gives a question mark for a user who has no name. */
    static String currentUser() {
        return System.getProperty("user.name");
    }

    static String forShell(Path path) {
        String text = path.toAbsolutePath().normalize().toString();
        return text.matches("[\\w/.+-]+") ? text : "'" + text.replace("'", "'\\''") + "'";
    }

    /**
     * The user whose service keeps its state here. A folder of an ordinary user counts only once that user has a
     * journal in it, so that root may use one that was merely made for it, such as a container's volume.
     */
    private static Optional<String> rightfulOwner(Path directory) {
        Path existing = directory.toAbsolutePath();
        while (!Files.exists(existing) && existing.getParent() != null) {
            existing = existing.getParent();
        }
        return ownerOf(existing)
                .filter(SERVICE_USER::equals)
                .or(() -> ownerOf(directory.resolve(JOURNAL)).filter(owner -> !owner.equals(ROOT)));
    }

    private static Optional<String> ownerOf(Path path) {
        try {
            return Optional.of(Files.getOwner(path).getName());
        } catch (IOException missing) {
            return Optional.empty();
        }
    }
}
