/** Parts of the config that are not a public interface, and may change in any release. */
@NullMarked
package org.flowverifier.controller.config.internal;

import org.jspecify.annotations.NullMarked;
