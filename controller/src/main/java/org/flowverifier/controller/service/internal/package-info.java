/** The status of a service that does not answer. */
@NullMarked
package org.flowverifier.controller.service.internal;

import org.jspecify.annotations.NullMarked;
