package org.flowverifier.controller.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AccessAdviceTest {
    private static final AccessAdvice.Obstacle CONFIG_FOLDER =
            new AccessAdvice.Obstacle(Path.of("/etc/flowverifier"), "root", "flowverifier", "rwxr-x---", "root");

    @Test
    void aUserOutsideTheGroupIsToldToJoinItOrToLogInAgain() {
        assertThat(AccessAdvice.explain(CONFIG_FOLDER, "ann", false))
                .isEqualTo("Only members of the group flowverifier may open /etc/flowverifier. "
                        + "Join it with \"sudo adduser ann flowverifier\", and log in again.");
        assertThat(AccessAdvice.explain(CONFIG_FOLDER, "ann", true))
                .contains("log out and log in again")
                .doesNotContain("adduser");
    }

    @Test
    void nobodyIsToldToJoinTheGroupOfRoot() {
        var config =
                new AccessAdvice.Obstacle(Path.of("/etc/fv/Ann's.toml"), "root", "root", "rw-r-----", "flowverifier");
        assertThat(AccessAdvice.explain(config, "flowverifier", false))
                .contains("sudo chgrp flowverifier '/etc/fv/Ann'\\''s.toml' && ")
                .doesNotContain("adduser");
    }

    @Test
    void aKeyThatIsHiddenFromTheGroupStaysHidden() {
        var key =
                new AccessAdvice.Obstacle(Path.of("/etc/fv/key"), "flowverifier", "root", "rw-------", "flowverifier");
        assertThat(AccessAdvice.explain(key, "ann", false))
                .isEqualTo(
                        "/etc/fv/key belongs to flowverifier, and its permissions (rw-------) keep the user ann out.");
    }

    @Test
    void aMissingFileIsNotAMatterOfAccess(@TempDir Path folder) {
        assertThat(AccessAdvice.forReading(folder.resolve("no/such/file"))).isEmpty();
        assertThat(AccessAdvice.forReading(folder)).isEmpty();
    }
}
