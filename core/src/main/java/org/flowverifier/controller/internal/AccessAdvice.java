package org.flowverifier.controller.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** Explains why this user may not read a file, and how to get access. */
public final class AccessAdvice {
    private static final Path GROUPS = Path.of("/etc/group");

    private AccessAdvice() {}

    /**
     * A folder or a file that keeps the user out.
     *
     * @param permissions as {@code ls} shows them, such as rwxr-x---
     * @param folderGroup the group of the folder that holds it
     */
    record Obstacle(Path path, String owner, String group, String permissions, String folderGroup) {}

    /** The cause and the cure, as whole sentences. Empty if no permission keeps this user from reading the path. */
    public static Optional<String> forReading(Path path) {
        String user = StateOwner.currentUser();
        return firstObstacle(path.toAbsolutePath())
                .map(obstacle ->
                        explain(obstacle, user, listedMembers(obstacle.group).contains(user)));
    }

    /**
     * Words the advice.
     *
     * @param listed whether the system's list of groups has this user in the obstacle's group
     */
    static String explain(Obstacle obstacle, String user, boolean listed) {
        String group = obstacle.group;
        // Joining root's group would open far more than this file.
        if (obstacle.permissions.charAt(3) == 'r' && !group.equals(StateOwner.ROOT)) {
            return "Only members of the group " + group + " may open " + obstacle.path + ". "
                    + (listed
                            ? "You joined that group after this login began, so log out and log in again."
                            : "Join it with \"sudo adduser " + user + " " + group + "\", and log in again.");
        }
        String cause = obstacle.path + " belongs to " + obstacle.owner + ", and its permissions ("
                + obstacle.permissions + ") keep the user " + user + " out.";
        if (obstacle.owner.equals(StateOwner.ROOT) && obstacle.folderGroup.equals(StateOwner.SERVICE_USER)) {
            String path = StateOwner.forShell(obstacle.path);
            return cause + " Run: sudo chgrp " + obstacle.folderGroup + " " + path + " && sudo chmod g+rX " + path;
        }
        return cause;
    }

    private static Optional<Obstacle> firstObstacle(Path path) {
        Path folder = path.getParent();
        if (folder == null) {
            return Optional.empty();
        } else if (!Files.isExecutable(folder)) {
            return Files.isDirectory(folder) ? describe(folder) : firstObstacle(folder);
        }
        return Files.isReadable(path) ? Optional.empty() : describe(path);
    }

    private static Optional<Obstacle> describe(Path path) {
        try {
            PosixFileAttributes file = Files.readAttributes(path, PosixFileAttributes.class);
            PosixFileAttributes folder =
                    Files.readAttributes(Objects.requireNonNullElse(path.getParent(), path), PosixFileAttributes.class);
            return Optional.of(new Obstacle(
                    path,
                    file.owner().getName(),
                    file.group().getName(),
                    PosixFilePermissions.toString(file.permissions()),
                    folder.group().getName()));
        } catch (IOException missing) {
            return Optional.empty();
        }
    }

    private static List<String> listedMembers(String group) {
        try {
            return Files.readAllLines(GROUPS).stream()
                    .filter(line -> line.startsWith(group + ":"))
                    .flatMap(line ->
                            Stream.of(line.substring(line.lastIndexOf(':') + 1).split(",", -1)))
                    .toList();
        } catch (IOException unknown) {
            return List.of();
        }
    }
}
