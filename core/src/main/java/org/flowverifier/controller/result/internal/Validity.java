package org.flowverifier.controller.result.internal;

import java.util.List;

/** Whether the result may be relied on. Problems make it invalid, and warnings do not. */
public record Validity(boolean valid, List<String> problems, List<String> warnings) {}
