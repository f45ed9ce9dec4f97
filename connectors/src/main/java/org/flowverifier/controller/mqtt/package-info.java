/** Publishing over MQTT, and the embedded broker. */
@NullMarked
package org.flowverifier.controller.mqtt;

import org.jspecify.annotations.NullMarked;
