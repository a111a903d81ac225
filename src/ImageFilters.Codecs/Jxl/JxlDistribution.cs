using static ImageFilters.Codecs.JxlEntropyReader;

namespace ImageFilters.Codecs;

/// <summary>How often each token comes, in 4096ths, for a coder of asymmetric numeral systems (ISO/IEC 18181-1, C.2.5 and C.2.6).</summary>
internal sealed class JxlDistribution
{
    private const int TotalBits = 12, Total = 1 << TotalBits, Repeat = 13;

    /// <summary>The fixed code of each count's length in bits, and last that of a repeat.</summary>
    private static readonly (long Code, int Bits)[] LengthCodes =
        [(17, 5), (11, 4), (15, 4), (3, 4), (9, 4), (7, 4), (4, 3), (2, 3), (5, 3), (6, 3), (0, 3), (33, 6), (1, 7), (65, 7)];

    private readonly int[] counts;
    private readonly int bucketSize;

    /// <summary>
    /// The first slots of each bucket are its own token's. The others are lent to one more token, and numbered among that one's.
    /// </summary>
    private readonly (int Own, int Other, int OtherStart)[] buckets;

    public JxlDistribution(JxlBits bits, int alphabetBits)
    {
        int[] stored = ReadCounts(bits);
        Require(stored.Length <= 1 << alphabetBits && stored.Min() >= 0 && stored.Sum() == Total);
        counts = [.. stored, .. new int[(1 << alphabetBits) - stored.Length]];
        bucketSize = Total >> alphabetBits;
        int only = Array.IndexOf(counts, Total);
        buckets = only >= 0 ? [.. counts.Select((_, index) => (0, only, index * bucketSize))] : ShareBuckets();
    }

    public int Decode(ref uint state)
    {
        (int index, int slot) = Math.DivRem((int)(state % Total), bucketSize);
        (int own, int other, int otherStart) = buckets[index];
        (int token, int offset) = slot < own ? (index, slot) : (other, otherStart + slot - own);
        state = (uint)counts[token] * (state >> TotalBits) + (uint)offset;
        return token;
    }

    /// <summary>One or two tokens, or all alike, or each with its own count.</summary>
    private static int[] ReadCounts(JxlBits bits)
    {
        if (bits.Flag())
        {
            int[] tokens = [.. Enumerable.Range(0, 1 + (int)bits.Read(1)).Select(_ => ReadSmall(bits, 3))];
            int[] few = new int[tokens.Max() + 1];
            int first = tokens.Length == 1 ? Total : (int)bits.Read(TotalBits);
            few[tokens[^1]] = Total - first;
            few[tokens[0]] = first;
            return few;
        }

        if (bits.Flag())
        {
            int size = ReadSmall(bits, 3) + 1;
            return [.. Enumerable.Range(0, size).Select(token => Total / size + (token < Total % size ? 1 : 0))];
        }

        return ReadEachCount(bits);
    }

    /// <summary>
    /// All lengths come first, and then the highest bits of each count. The first of the longest is what the others leave.
    /// </summary>
    private static int[] ReadEachCount(JxlBits bits)
    {
        int precisionBits = Enumerable.Range(0, 3).TakeWhile(_ => bits.Flag()).Count();
        int precision = (1 << precisionBits) - 1 + (int)bits.Read(precisionBits), size = ReadSmall(bits, 3) + 3;
        List<int> lengths = [];
        while (lengths.Count < size)
        {
            int length = ReadLength(bits);
            lengths.AddRange(Enumerable.Repeat(length, length == Repeat ? ReadSmall(bits, 3) + 4 : 1));
        }

        int[] counts = new int[size];
        int rest = lengths.IndexOf(lengths.Where(length => length != Repeat).DefaultIfEmpty(-1).Max());
        Require(rest >= 0);
        for (int token = 0; token < size; token++)
        {
            int below = lengths[token] - 1;
            if (lengths[token] == Repeat)
            {
                counts[token] = token > 0 ? counts[token - 1] : 0;
            }
            else if (below >= 0 && token != rest)
            {
                int given = Math.Clamp(precision - ((TotalBits - below) >> 1), 0, below);
                counts[token] = (1 << below) + ((int)bits.Read(given) << (below - given));
            }
        }

        counts[rest] = Total - counts.Sum();
        return counts;
    }

    private static int ReadLength(JxlBits bits)
    {
        (long Code, int Bits) read = (bits.Read(3), 3);
        while (!LengthCodes.Contains(read))
        {
            read = (read.Code | (bits.Read(1) << read.Bits), read.Bits + 1);
        }

        return Array.IndexOf(LengthCodes, read);
    }

    /// <summary>The alias method: a token with more than a bucket's worth fills up the bucket of one with less.</summary>
    private (int Own, int Other, int OtherStart)[] ShareBuckets()
    {
        (int Own, int Other, int OtherStart)[] shared = [.. counts.Select(count => (count, 0, 0))];
        Stack<int> over = [], under = [];
        for (int token = 0; token < shared.Length; token++)
        {
            Sort(token);
        }

        while (over.TryPop(out int giver))
        {
            int taker = under.Pop();
            shared[giver].Own -= bucketSize - shared[taker].Own;
            (shared[taker].Other, shared[taker].OtherStart) = (giver, shared[giver].Own);
            Sort(giver);
        }

        return shared;

        void Sort(int token)
        {
            if (shared[token].Own != bucketSize)
            {
                (shared[token].Own > bucketSize ? over : under).Push(token);
            }
        }
    }
}
