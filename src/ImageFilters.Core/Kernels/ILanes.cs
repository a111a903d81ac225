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

    /// <summary>left * right + addend. It is fused, and so rounds alike, on all processors but an x64 without AVX2.</summary>
    static abstract V MultiplyAdd(V left, V right, V addend);

    /// <summary>
    /// sum += left * right, in the sum's own register. Given <see cref="MultiplyAdd"/>, the compiler may overwrite a factor and copy that
    /// back.
    /// </summary>
    static abstract void AddProduct(ref V sum, V left, V right);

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

    /// <summary>Each lane's whole part, as the bit pattern of an integer. It must fit one.</summary>
    static abstract V NumberAsBits(V value);

    /// <summary>(value &lt; limit).ToBits(), without the mask in between.</summary>
    static abstract uint BitsBelow(V value, V limit);

    /// <summary>A mask from the low bits, one a lane.</summary>
    static abstract V FromBits(uint bits);

    /// <summary>A mask as bits, one a lane.</summary>
    uint ToBits();

    float Sum();

    void Store(float* destination);
}
