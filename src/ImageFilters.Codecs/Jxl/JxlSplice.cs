namespace ImageFilters.Codecs;

/// <summary>Makes a codestream of pieces of another, and of new fields.</summary>
internal sealed class JxlSplice(ReadOnlyMemory<byte> source)
{
    private readonly List<byte> head = [];
    private long count;

    public JxlSplice Write(long value, int bits)
    {
        for (int bit = 0; bit < bits; bit++, count++)
        {
            if (count % 8 == 0)
            {
                head.Add(0);
            }

            head[^1] |= (byte)(((value >> bit) & 1) << (int)(count % 8));
        }

        return this;
    }

    public JxlSplice Choice(int choice) => Number(choice, JxlBits.ChoiceForms);

    public JxlSplice Signed(long value, (int Offset, int Bits)[] forms) => Number((value << 1) ^ (value >> 63), forms);

    /// <summary>Offsets are counted in bits.</summary>
    public JxlSplice Copy(long start, long end)
    {
        var bits = new JxlBits(source, start);
        while (bits.Position < end)
        {
            int step = (int)Math.Min(32, end - bits.Position);
            Write(bits.Read(step), step);
        }

        return this;
    }

    /// <summary>Ends with the source's bytes from the next whole one on.</summary>
    public byte[] Finish(long start, long end) => [.. head, .. source.Span[(int)((start + 7) / 8)..(int)(end / 8)]];

    private JxlSplice Number(long value, (int Offset, int Bits)[] forms)
    {
        int form = Array.FindLastIndex(forms, each => each.Offset <= value);
        return Write(form, 2).Write(value - forms[form].Offset, forms[form].Bits);
    }
}
