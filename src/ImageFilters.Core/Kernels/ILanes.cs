namespace ImageFilters;

/// <summary>
/// A vector of floats, so that a kernel is written once for every width. A comparison gives a mask: all bits set where it holds.
/// </summary>
internal unsafe interface ILanes<V>
    where V : unmanaged, ILanes<V>
{
    static abstract int Count { get; }

    static abstract implicit operator V(float value);

    static abstract V operator +(V left, V right);

    static abstract V operator -(V left, V right);

    static abstract V operator -(V value);

    static abstract V operator *(V left, V right);

    static abstract V operator /(V left, V right);

    static abstract V operator &(V left, V right);

    static abstract V operator |(V left, V right);

    static abstract V operator <(V left, V right);

    static abstract V operator >(V left, V right);

    static abstract V operator <=(V left, V right);

    static abstract V operator >=(V left, V right);

    static abstract V Load(float* source);

    /// <summary>
    /// left * right + addend, fused where the processor can. It is for the networks alone:
    /// without it every processor rounds alike, so that a filter's threshold falls the same way on all.
    /// </summary>
    static abstract V MultiplyAdd(V left, V right, V addend);

    static abstract V Min(V left, V right);

    static abstract V Max(V left, V right);

    static abstract V Abs(V value);

    static abstract V Sqrt(V value);

    static abstract V Floor(V value);

    static abstract V Select(V mask, V whereSet, V elsewhere);

    /// <summary>Shifts each lane's bit pattern to the left.</summary>
    static abstract V ShiftBitsLeft(V value, int count);

    /// <summary>Each lane's bit pattern, read as an integer.</summary>
    static abstract V BitsAsNumber(V value);

    /// <summary>A mask from the low bits, one a lane.</summary>
    static abstract V FromBits(uint bits);

    /// <summary>A mask as bits, one a lane.</summary>
    uint ToBits();

    float Sum();

    void Store(float* destination);
}
