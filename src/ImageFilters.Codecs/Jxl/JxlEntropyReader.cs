using System.Numerics;

namespace ImageFilters.Codecs;

/// <summary>
/// Reads a stream of entropy-coded numbers (ISO/IEC 18181-1, annex C). A JPEG XL keeps its colour profile in one, before its frames,
/// and the companion gives neither that profile for a lossy picture nor any way to stop after one frame.
/// </summary>
internal sealed class JxlEntropyReader
{
    private const uint FinalState = 0x130000;
    private const int WindowSize = 1 << 20;

    private readonly JxlBits bits;
    private readonly int[] clusters;
    private readonly Split[] splits;
    private readonly JxlPrefixCode[]? prefixCodes;
    private readonly JxlDistribution[] distributions = [];
    private readonly (long FirstToken, long LeastLength, Split Lengths)? repeats;
    private readonly List<uint> history = [];
    private (long Left, int Distance) copy;
    private uint state = FinalState;

    /// <param name="bits">At the stream's tables.</param>
    /// <param name="contexts">How many kinds of number it has.</param>
    /// <param name="mayRepeat">False where repeats would let tables nest without end.</param>
    public JxlEntropyReader(JxlBits bits, int contexts, bool mayRepeat = true)
    {
        this.bits = bits;
        if (bits.Flag())
        {
            Require(mayRepeat);
            repeats = (bits.Number((224, 0), (512, 0), (4096, 0), (8, 15)), bits.Number((3, 0), (4, 0), (5, 2), (9, 8)), ReadSplit(8));
            contexts++;
        }

        clusters = contexts == 1 ? [0] : ReadClusters(contexts);
        bool hasPrefixCodes = bits.Flag();
        int alphabetBits = hasPrefixCodes ? 15 : 5 + (int)bits.Read(2);
        splits = [.. Enumerable.Range(0, clusters.Max() + 1).Select(_ => ReadSplit(alphabetBits))];
        if (hasPrefixCodes)
        {
            int[] sizes = [.. splits.Select(_ => 1 + ReadSmall(bits, 4))];
            prefixCodes = [.. sizes.Select(size => JxlPrefixCode.Read(bits, size))];
        }
        else
        {
            distributions = [.. splits.Select(_ => new JxlDistribution(bits, alphabetBits))];
            state = (uint)bits.Read(32);
        }
    }

    /// <summary>How many bits it takes to hold the number.</summary>
    public static int BitsOf(long number) => 64 - BitOperations.LeadingZeroCount((ulong)number);

    /// <summary>Zero, or the position of a number's highest bit and then the bits below that.</summary>
    public static int ReadSmall(JxlBits bits, int placeBits)
    {
        if (!bits.Flag())
        {
            return 0;
        }

        int highest = (int)bits.Read(placeBits);
        return (1 << highest) + (int)bits.Read(highest);
    }

    public static void Require(bool isValid)
    {
        if (!isValid)
        {
            throw new InvalidDataException("a coded table in its header is not valid");
        }
    }

    public uint Read(int context)
    {
        if (copy.Left == 0)
        {
            int token = ReadToken(clusters[context]);
            if (repeats is not { } repeat || token < repeat.FirstToken)
            {
                return Remember(Expand(token, splits[clusters[context]]));
            }

            long length = repeat.LeastLength + Expand((int)(token - repeat.FirstToken), repeat.Lengths);
            long distance = 1L + Expand(ReadToken(clusters[^1]), splits[clusters[^1]]);
            copy = (length, (int)Math.Min(distance, Math.Min(history.Count, WindowSize)));
        }

        copy.Left--;
        return Remember(copy.Distance == 0 ? 0 : history[^copy.Distance]);
    }

    public void CheckEnd() => Require(state == FinalState);

    private uint Remember(uint number)
    {
        if (repeats is not null)
        {
            history.Add(number);
        }

        return number;
    }

    private int ReadToken(int cluster)
    {
        if (prefixCodes is not null)
        {
            return prefixCodes[cluster].Decode(bits);
        }

        int token = distributions[cluster].Decode(ref state);
        state = state < 1 << 16 ? (state << 16) | (uint)bits.Read(16) : state;
        return token;
    }

    private uint Expand(int token, Split split)
    {
        if (token < 1 << split.DirectBits)
        {
            return (uint)token;
        }

        int inToken = split.HighBits + split.LowBits;
        int middleBits = split.DirectBits - inToken + ((token - (1 << split.DirectBits)) >> inToken);
        Require(middleBits < 32);
        long high = (1L << split.HighBits) | (long)((token >> split.LowBits) & ((1 << split.HighBits) - 1));
        return (uint)((((high << middleBits) | bits.Read(middleBits)) << split.LowBits) | (long)(token & ((1 << split.LowBits) - 1)));
    }

    private Split ReadSplit(int alphabetBits)
    {
        int direct = (int)bits.Read(BitsOf(alphabetBits));
        if (direct == alphabetBits)
        {
            return new Split(direct, 0, 0);
        }

        int high = (int)bits.Read(BitsOf(direct));
        Require(high <= direct);
        int low = (int)bits.Read(BitsOf(direct - high));
        Require(high + low <= direct);
        return new Split(direct, high, low);
    }

    /// <summary>
    /// Which table each context uses: in plain bits, or in a stream of its own, perhaps as indexes in a list of the latest.
    /// </summary>
    private int[] ReadClusters(int contexts)
    {
        if (bits.Flag())
        {
            int width = (int)bits.Read(2);
            return [.. Enumerable.Range(0, contexts).Select(_ => (int)bits.Read(width))];
        }

        bool movesToFront = bits.Flag();
        var inner = new JxlEntropyReader(bits, 1, mayRepeat: contexts > 2);
        List<int> latest = [.. Enumerable.Range(0, 256)];
        int[] found = new int[contexts];
        for (int context = 0; context < contexts; context++)
        {
            uint rank = inner.Read(0);
            Require(rank < latest.Count);
            found[context] = latest[(int)rank];
            if (movesToFront)
            {
                latest.RemoveAt((int)rank);
                latest.Insert(0, found[context]);
            }
        }

        inner.CheckEnd();
        return found;
    }

    /// <summary>
    /// A small number is its own token. A larger one's token has its length and its highest and lowest bits, and the others follow.
    /// </summary>
    private readonly record struct Split(int DirectBits, int HighBits, int LowBits);
}
