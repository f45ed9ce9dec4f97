/** What a plant connector implements, and what the service offers it. */
@NullMarked
package org.flowverifier.controller.connectors.internal;

import org.jspecify.annotations.NullMarked;
