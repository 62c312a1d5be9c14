/* SCL's low and high times against the I2C standard's fast mode, for chips whose own table leaves them out.
 */
#ifndef OLEDCHECK_JUDGE_CHECK_I2C_STANDARD_H
#define OLEDCHECK_JUDGE_CHECK_I2C_STANDARD_H

#include "report/result/result.h"

/* Call it once the source's findings are in `res`. */
void i2c_standard_report(const ssd13xx *model, result *res);

#endif
