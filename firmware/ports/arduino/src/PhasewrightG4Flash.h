// Storage in the last pages of an STM32G4's own flash, for the chips with one bank: G431, G441, G491 and G4A1.
#ifndef PHASEWRIGHT_G4_FLASH_H
#define PHASEWRIGHT_G4_FLASH_H

#include "phasewright.h"

// Empty if the sketch reaches into those pages.
pw_storage phasewrightG4Flash();

#endif
