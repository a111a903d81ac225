using static ImageFilters.Codecs.JxlEntropyReader;

namespace ImageFilters.Codecs;

/// <summary>A canonical prefix code, stored as Brotli's are (RFC 7932, 3.4 and 3.5).</summary>
internal sealed class JxlPrefixCode
{
    private const int LongestCode = 15, RepeatLast = 16, RepeatZero = 17;

    private static readonly int[] LengthOrder = [1, 2, 3, 4, 0, 5, 17, 6, 16, 7, 8, 9, 10, 11, 12, 13, 14, 15];

    /// <summary>In the order of their codes.</summary>
    private readonly int[] symbols;

    private readonly int[] countOfLength = new int[LongestCode + 1];

    private JxlPrefixCode(IEnumerable<(int Symbol, int Length)> lengths)
    {
        (int Symbol, int Length)[] used = [.. lengths.Where(code => code.Length > 0).OrderBy(code => (code.Length, code.Symbol))];
        symbols = [.. used.Select(code => code.Symbol)];
        Array.ForEach(used, code => countOfLength[code.Length]++);
    }

    public static JxlPrefixCode Read(JxlBits bits, int alphabetSize)
    {
        if (alphabetSize == 1)
        {
            return new JxlPrefixCode([(0, 1)]);
        }

        int skipped = (int)bits.Read(2);
        return skipped == 1 ? ReadListed(bits, alphabetSize) : ReadLengths(bits, ReadCodeOfLengths(bits, skipped), alphabetSize);
    }

    /// <summary>A code of one symbol takes no bits.</summary>
    public int Decode(JxlBits bits)
    {
        if (symbols.Length == 1)
        {
            return symbols[0];
        }

        for (int length = 1, code = 0, shorter = 0; ; length++)
        {
            Require(length <= LongestCode);
            code = 2 * code + (int)bits.Read(1);
            if (code < countOfLength[length])
            {
                return symbols[shorter + code];
            }

            (code, shorter) = (code - countOfLength[length], shorter + countOfLength[length]);
        }
    }

    private static JxlPrefixCode ReadListed(JxlBits bits, int alphabetSize)
    {
        int[] listed = [.. Enumerable.Range(0, 1 + (int)bits.Read(2)).Select(_ => (int)bits.Read(BitsOf(alphabetSize - 1)))];
        int[] lengths = listed.Length switch
        {
            < 3 => [1, 1],
            3 => [1, 2, 2],
            _ => bits.Flag() ? [1, 2, 3, 3] : [2, 2, 2, 2],
        };
        return new JxlPrefixCode(listed.Zip(lengths));
    }

    private static JxlPrefixCode ReadCodeOfLengths(JxlBits bits, int skipped)
    {
        List<(int Symbol, int Length)> lengths = [];
        for (int index = skipped, space = 32; index < LengthOrder.Length && space > 0; index++)
        {
            int length = bits.Read(2) switch
            {
                0 => 0,
                1 => 4,
                2 => 3,
                _ when !bits.Flag() => 2,
                _ => bits.Flag() ? 5 : 1,
            };
            lengths.Add((LengthOrder[index], length));
            space -= length > 0 ? 32 >> length : 0;
        }

        return new JxlPrefixCode(lengths);
    }

    /// <summary>A repeat that follows one of its own kind multiplies that one's run.</summary>
    private static JxlPrefixCode ReadLengths(JxlBits bits, JxlPrefixCode codeOfLengths, int alphabetSize)
    {
        List<int> lengths = [];
        for (int space = 1 << LongestCode, last = 8, before = 0, run = 0; lengths.Count < alphabetSize && space > 0;)
        {
            int symbol = codeOfLengths.Decode(bits), length = symbol, count = 1;
            if (symbol >= RepeatLast)
            {
                (int extraBits, length) = symbol == RepeatZero ? (3, 0) : (2, last);
                int earlier = symbol == before ? run : 0;
                run = (Math.Max(0, earlier - 2) << extraBits) + 3 + (int)bits.Read(extraBits);
                count = run - earlier;
            }

            Require(lengths.Count + count <= alphabetSize);
            lengths.AddRange(Enumerable.Repeat(length, count));
            space -= length > 0 ? count << (LongestCode - length) : 0;
            (before, last) = (symbol, length > 0 ? length : last);
        }

        return new JxlPrefixCode(lengths.Index());
    }
}
