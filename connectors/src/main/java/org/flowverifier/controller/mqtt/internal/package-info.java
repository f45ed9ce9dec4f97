/** Registers MQTT and Sparkplug B as plant connectors. */
@NullMarked
package org.flowverifier.controller.mqtt.internal;

import org.jspecify.annotations.NullMarked;
