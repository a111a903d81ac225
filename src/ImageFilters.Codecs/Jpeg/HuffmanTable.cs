namespace ImageFilters.Codecs;

/// <summary>The codes of one of a JPEG's Huffman tables (T.81, annex C).</summary>
internal sealed class HuffmanTable
{
    public const int LongestCode = 16, Symbols = 256;

    /// <param name="stored">Its kind and slot, the number of codes of each length, and the symbols in the order of their codes.</param>
    public HuffmanTable(ReadOnlyMemory<byte> stored)
    {
        Stored = stored;
        for (int length = 1, code = 0, at = 1 + LongestCode; length <= LongestCode; length++, code *= 2)
        {
            for (int end = at + stored.Span[length]; at < end; at++)
            {
                Codes[stored.Span[at]] = (code++, length);
            }
        }
    }

    public ReadOnlyMemory<byte> Stored { get; }

    public int Id => Stored.Span[0];

    /// <summary>By symbol. One that the table lacks has a length of 0.</summary>
    public (int Bits, int Length)[] Codes { get; } = new (int, int)[Symbols];

    /// <summary>The shortest codes for symbols that come so often.</summary>
    public static HuffmanTable Fit(int id, int[] counts)
    {
        int[] symbols = [.. Enumerable.Range(0, Symbols).Where(symbol => counts[symbol] > 0)];

        // Counts that are evened out give a flatter tree. The last leaf keeps the code of all ones unused, as JPEG demands.
        int[] lengths = Enumerable.Range(0, 32)
            .Select(shift => Depths([.. symbols.Select(symbol => 1L + (counts[symbol] >> shift)), 0]))
            .First(depths => depths.Max() <= LongestCode)[..^1];
        IEnumerable<int> ofEachLength = Enumerable.Range(1, LongestCode).Select(length => lengths.AsSpan().Count(length));
        IEnumerable<int> ordered = symbols.Zip(lengths).OrderBy(pair => pair.Second).Select(pair => pair.First);
        return new HuffmanTable(ofEachLength.Prepend(id).Concat(ordered).Select(value => (byte)value).ToArray());
    }

    /// <summary>The length of the codes for symbols that come so often.</summary>
    public long BitsFor(int[] counts) => counts.Zip(Codes, (count, code) => (long)count * code.Length).Sum();

    /// <summary>For each value of so many bits, the symbol whose code they start with, and its length; 0 if it is longer.</summary>
    public (byte Symbol, byte Length)[] ToLookup(int bits)
    {
        var lookup = new (byte, byte)[1 << bits];
        for (int symbol = 0; symbol < Symbols; symbol++)
        {
            if (Codes[symbol] is (var code, > 0 and var length) && length <= bits)
            {
                lookup.AsSpan(code << (bits - length), 1 << (bits - length)).Fill(((byte)symbol, (byte)length));
            }
        }

        return lookup;
    }

    /// <summary>Of the leaves of Huffman's tree.</summary>
    private static int[] Depths(long[] weights)
    {
        int[] depths = new int[weights.Length];
        var trees = new PriorityQueue<int[], long>(weights.Select((weight, leaf) => (new[] { leaf }, weight)));
        while (trees.TryDequeue(out int[]? lightest, out long weight) && trees.TryDequeue(out int[]? next, out long nextWeight))
        {
            int[] leaves = [.. lightest, .. next];
            Array.ForEach(leaves, leaf => depths[leaf]++);
            trees.Enqueue(leaves, weight + nextWeight);
        }

        return depths;
    }
}
