package org.flowverifier.controller;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.flowverifier.controller.cli.Main;
import org.flowverifier.controller.internal.Extension;

/** A separate copy of the product, with further extensions registered from outside it. The other tests do not see them. */
public final class PluggedIn implements AutoCloseable {
    public record Outcome(int exitCode, String out, String err) {
        public JsonNode json() {
            return Json.treeOf(out);
        }
    }

    private final URLClassLoader product;

    /** Writes the service file into the folder, and puts the folder on the copy's class path. */
    public PluggedIn(Path folder, Class<?>... extensions) throws IOException {
        Files.write(
                Files.createDirectories(folder.resolve("META-INF/services")).resolve(Extension.class.getName()),
                Stream.of(extensions).map(Class::getName).toList());
        List<URL> classPath = new ArrayList<>();
        for (String entry : System.getProperty("java.class.path").split(File.pathSeparator)) {
            classPath.add(Path.of(entry).toUri().toURL());
        }
        classPath.add(folder.toUri().toURL());
        product = new URLClassLoader(classPath.toArray(URL[]::new), ClassLoader.getPlatformClassLoader());
    }

    /** Runs one command of the copy. */
    public Outcome run(Object... words) throws ReflectiveOperationException {
        Method execute = product.loadClass(Main.class.getName())
                .getDeclaredMethod("execute", PrintWriter.class, PrintWriter.class, String[].class);
        execute.setAccessible(true);
        var out = new StringWriter();
        var err = new StringWriter();
        ClassLoader usual = Thread.currentThread().getContextClassLoader();
        Thread.currentThread().setContextClassLoader(product);
        try {
            int exitCode = (int) execute.invoke(
                    null,
                    new PrintWriter(out),
                    new PrintWriter(err),
                    Stream.of(words).map(String::valueOf).toArray(String[]::new));
            return new Outcome(exitCode, out.toString(), err.toString());
        } finally {
            Thread.currentThread().setContextClassLoader(usual);
        }
    }

    @Override
    public void close() throws IOException {
        product.close();
    }
}
