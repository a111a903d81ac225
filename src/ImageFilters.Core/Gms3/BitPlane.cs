using System.Numerics;

namespace ImageFilters;

/// <summary>One bit for each position of a tile's plane, so that one vector operation decides hundreds of windows.</summary>
internal readonly unsafe struct BitPlane
{
    public const int WordBits = 64;

    private readonly ulong* words;

    public BitPlane(in Tile tile)
    {
        int slack = 2 * BitBlock.Words;
        words = tile.Scratch.Take<ulong>(tile.PlaneLength / WordBits + 2 * slack + 2) + tile.Lead / WordBits + slack;
    }

    /// <summary>The bits from a position that is a multiple of the lane count.</summary>
    [MethodImpl(AggressiveInlining)]
    public V Mask<V>(nint position)
        where V : unmanaged, ILanes<V> => V.FromBits(Bits<V>(position));

    [MethodImpl(AggressiveInlining)]
    public bool AreAllSet<V>(nint position)
        where V : unmanaged, ILanes<V> => (~Bits<V>(position) & ((1u << V.Count) - 1)) == 0;

    /// <summary>Sets a bit for each lane. Positions must be multiples of the lane count and rise from a multiple of eight.</summary>
    [MethodImpl(AggressiveInlining)]
    public void SetBits<V>(nint position, uint bits)
        where V : unmanaged, ILanes<V>
    {
        byte* at = (byte*)words + (position >> 3);
        Unsafe.WriteUnaligned(at, (ushort)(V.Count < 8 && (position & 4) != 0 ? *at | (bits << 4) : bits));
    }

    /// <summary>The bits that lie <paramref name="offset"/> positions after those of a word.</summary>
    [MethodImpl(AggressiveInlining)]
    public Vector<ulong> Words(nint word, int offset)
    {
        ulong* at = words + word + (offset >> 6);
        int shift = offset & (WordBits - 1);

        // In two steps, since a shift by 64 would be no shift.
        return (Vector.Load(at) >>> shift) | (Vector.Load(at + 1) << (WordBits - 1 - shift) << 1);
    }

    [MethodImpl(AggressiveInlining)]
    public void SetWords(int word, Vector<ulong> bits) => bits.Store(words + word);

    [MethodImpl(AggressiveInlining)]
    public BitBlock Block(nint word, int offset)
    {
        int step = Vector<ulong>.Count;
        return new(Words(word, offset), Words(word + step, offset), Words(word + 2 * step, offset), Words(word + 3 * step, offset));
    }

    [MethodImpl(AggressiveInlining)]
    public void SetBlock(int word, BitBlock bits) => Unsafe.WriteUnaligned(words + word, bits);

    [MethodImpl(AggressiveInlining)]
    private uint Bits<V>(nint position)
        where V : unmanaged, ILanes<V> =>
            Unsafe.ReadUnaligned<uint>((byte*)words + (position >> 3)) >> (V.Count < 8 ? (int)position & 4 : 0);
}
