// Shared by DTOs and the import's thread, which would take a second longer to start if it loaded a DTO.

export const MAX_LOT_CODE = 100;
export const MAX_PAYMENT_TERM_DAYS = 365;
