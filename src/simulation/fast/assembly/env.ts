// AssemblyScript. What the kernel is given when it starts.

/** Throws. */
export declare function refuseTooManyMoves(): void;
