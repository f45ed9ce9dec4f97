/** What systemd knows about the service: the state of its unit, how it last ended, and its log. */
@NullMarked
package org.flowverifier.controller.host.internal;

import org.jspecify.annotations.NullMarked;
