using System.Numerics;

namespace ImageFilters;

/// <summary>Four vectors of a <see cref="BitPlane"/>. With one alone, the steps of a short loop take longer than its work.</summary>
[method: MethodImpl(AggressiveInlining)]
internal struct BitBlock(Vector<ulong> first, Vector<ulong> second, Vector<ulong> third, Vector<ulong> fourth)
{
    public Vector<ulong> First = first, Second = second, Third = third, Fourth = fourth;

    public static int Words => 4 * Vector<ulong>.Count;

    public static BitBlock AllSet =>
        new(Vector<ulong>.AllBitsSet, Vector<ulong>.AllBitsSet, Vector<ulong>.AllBitsSet, Vector<ulong>.AllBitsSet);

    [MethodImpl(AggressiveInlining)]
    public static BitBlock operator &(in BitBlock left, in BitBlock right) =>
        new(left.First & right.First, left.Second & right.Second, left.Third & right.Third, left.Fourth & right.Fourth);

    /// <summary>Sets the bits that both have.</summary>
    [MethodImpl(AggressiveInlining)]
    public void AddCommon(in BitBlock one, in BitBlock other)
    {
        First |= one.First & other.First;
        Second |= one.Second & other.Second;
        Third |= one.Third & other.Third;
        Fourth |= one.Fourth & other.Fourth;
    }
}
