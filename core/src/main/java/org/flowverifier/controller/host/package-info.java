/** What the service asks of Linux and systemd. */
@NullMarked
package org.flowverifier.controller.host;

import org.jspecify.annotations.NullMarked;
