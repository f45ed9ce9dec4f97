/** Results and status as text for a person. */
@NullMarked
package org.flowverifier.controller.cli.internal.text;

import org.jspecify.annotations.NullMarked;
