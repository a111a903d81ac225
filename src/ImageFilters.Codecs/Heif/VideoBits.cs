namespace ImageFilters.Codecs;

/// <summary>Reads the fields of an AV1 or HEVC header, highest bit first.</summary>
internal sealed class VideoBits(ReadOnlyMemory<byte> bytes)
{
    private long position;

    public bool Flag() => Read(1) == 1;

    public void Skip(long bits) => position += bits;

    /// <summary>A field that is there only if a flag before it says so.</summary>
    public void SkipIfFlagged(int bits) => Skip(Flag() ? bits : 0);

    public int Read(int bits)
    {
        if (position + bits > 8L * bytes.Length)
        {
            throw new InvalidDataException("its video header is too short");
        }

        int value = 0;
        for (int bit = 0; bit < bits; bit++, position++)
        {
            value = (value << 1) | ((bytes.Span[(int)(position >> 3)] >> (7 - (int)(position & 7))) & 1);
        }

        return value;
    }

    /// <summary>An Exp-Golomb code: as many zeros as the number, plus one, has bits after its first.</summary>
    public int Golomb()
    {
        int zeros = 0;
        while (!Flag())
        {
            zeros++;
        }

        return zeros < 31
            ? (1 << zeros) - 1 + Read(zeros)
            : throw new InvalidDataException("its video header has a number that is too large");
    }

    public void SkipGolombs(long count)
    {
        for (; count > 0; count--)
        {
            Golomb();
        }
    }
}
