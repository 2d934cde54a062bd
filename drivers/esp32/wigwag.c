// The native functions of drivers/system.ts.

#include "xsmc.h"
#include "xsHost.h"

#include "esp_random.h"
#include "esp_rom_crc.h"
#include "esp_system.h"
#include "esp_task_wdt.h"
#include "hal/uart_ll.h"
#include "sdkconfig.h"

#include "nvs-eraser.h"

#if !CONFIG_ESP_TASK_WDT_INIT || !CONFIG_ESP_TASK_WDT_PANIC
	#error "The task watchdog is off. Build with the sdkconfig.defaults beside this file."
#endif

// The SDK feeds the watchdog from its event loop, which goes on turning if the scan's timer stops. So the scan is a
// user of the watchdog in its own right.
static esp_task_wdt_user_handle_t gScan;

void xs_wigwag_start_watchdog(xsMachine *the)
{
	esp_task_wdt_config_t config = {
		.timeout_ms = (uint32_t)xsmcToInteger(xsArg(0)),
		.idle_core_mask = 0,
		.trigger_panic = true,
	};

	if (ESP_OK != esp_task_wdt_reconfigure(&config) || ESP_OK != esp_task_wdt_add_user("scan", &gScan))
		xsUnknownError("no watchdog");
}

void xs_wigwag_feed_watchdog(xsMachine *the)
{
	if (ESP_OK != esp_task_wdt_reset_user(gScan))
		xsUnknownError("no watchdog");
}

void xs_wigwag_restart(xsMachine *the)
{
	esp_restart();
}

void xs_wigwag_random(xsMachine *the)
{
	xsmcSetInteger(xsResult, (int32_t)esp_random());
}

void xs_wigwag_crc32(xsMachine *the)
{
	xsIntegerValue start = xsmcToInteger(xsArg(1));
	xsIntegerValue end = xsmcToInteger(xsArg(2));
	xsUnsignedValue length;
	void *bytes;

	xsmcGetBufferReadable(xsArg(0), &bytes, &length);
	if (start < 0 || end < start || (xsUnsignedValue)end > length)
		xsRangeError("outside the buffer");
	xsmcSetInteger(xsResult, (int32_t)esp_rom_crc32_le(0, (const uint8_t *)bytes + start, (uint32_t)(end - start)));
}

// The raw flag is set whether or not its interrupt is enabled. The FIFO is emptied as ESP-IDF's own driver does it.
void xs_wigwag_clear_overrun(xsMachine *the)
{
	uart_dev_t *uart = xsmcToInteger(xsArg(0)) ? &UART1 : &UART0;
	int overran = 0 != (uart_ll_get_intraw_mask(uart) & UART_INTR_RXFIFO_OVF);

	if (overran) {
		uart_ll_rxfifo_rst(uart);
		uart_ll_clr_intsts_mask(uart, UART_INTR_RXFIFO_OVF);
	}
	xsmcSetInteger(xsResult, overran);
}

// As ESP-IDF's uart_wait_tx_idle_polling(). There is no flow control, so the UART always finishes.
void xs_wigwag_drain(xsMachine *the)
{
	uart_dev_t *uart = xsmcToInteger(xsArg(0)) ? &UART1 : &UART0;

	while (!uart_ll_is_tx_idle(uart))
		;
}

void xs_wigwag_base64(xsMachine *the)
{
	static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
	char text[65];
	char *next = text;
	xsUnsignedValue length;
	void *buffer;

	xsmcGetBufferReadable(xsArg(0), &buffer, &length);
	if (length > 48)
		xsRangeError("too long");
	for (const uint8_t *bytes = buffer; length >= 3; length -= 3, bytes += 3) {
		uint32_t bits = ((uint32_t)bytes[0] << 16) | ((uint32_t)bytes[1] << 8) | bytes[2];

		for (int shift = 18; shift >= 0; shift -= 6)
			*next++ = digits[(bits >> shift) & 63];
	}
	*next = 0;
	xsmcSetString(xsResult, text);
}

void xs_wigwag_least_free_bytes(xsMachine *the)
{
	xsmcSetInteger(xsResult, (int32_t)esp_get_minimum_free_heap_size());
}

void xs_wigwag_reset_reason(xsMachine *the)
{
	xsmcSetInteger(xsResult, esp_reset_reason());
}
