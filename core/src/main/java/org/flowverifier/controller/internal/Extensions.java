package org.flowverifier.controller.internal;

import java.util.List;
import java.util.Optional;
import java.util.ServiceLoader;
import org.flowverifier.metrology.InputException;
import org.flowverifier.metrology.Words;

/** Finds the registered {@link Extension}s. */
public final class Extensions {
    private static final List<Extension> ALL =
            ServiceLoader.load(Extension.class, Extension.class.getClassLoader()).stream()
                    .map(ServiceLoader.Provider::get)
                    .toList();

    private Extensions() {}

    /** Those of one kind, in the order of their registration. */
    public static <T extends Extension> List<T> all(Class<T> kind) {
        List<T> found = ALL.stream().filter(kind::isInstance).map(kind::cast).toList();
        if (found.stream().map(Extension::name).distinct().count() < found.size()) {
            throw new IllegalStateException(
                    "Two registered extensions of the kind " + kind.getSimpleName() + " have the same name: "
                            + found.stream().map(Extension::name).toList());
        }
        return found;
    }

    public static List<String> names(Class<? extends Extension> kind) {
        return all(kind).stream().map(Extension::name).toList();
    }

    public static <T extends Extension> Optional<T> find(Class<T> kind, String name) {
        return all(kind).stream().filter(found -> found.name().equals(name)).findFirst();
    }

    /** Refuses a name that is not registered, and lists those that are. The noun names the kind for the user. */
    public static <T extends Extension> T named(Class<T> kind, String noun, String name) {
        return find(kind, name)
                .orElseThrow(() -> new InputException("The " + noun + " " + Words.quote(name) + " is not one of "
                        + String.join(", ", names(kind)) + "."));
    }
}
