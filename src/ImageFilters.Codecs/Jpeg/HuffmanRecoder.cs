using System.Runtime.CompilerServices;

namespace ImageFilters.Codecs;

/// <summary>
/// Gives a JPEG from our own encoder other Huffman tables, code by code. The encoder can fit tables itself, but then holds all of a
/// picture's coefficients, which take up to four times the room of its pixels.
/// </summary>
internal sealed class HuffmanRecoder
{
    /// <summary>Nearly all codes that come are this short, and a table of them stays in the nearest cache.</summary>
    private const int QuickBits = 10;

    private const int Coefficients = 64, AcTable = 16, EndOfBlock = 0;

    private readonly JpegSegments segments;
    private readonly Dictionary<int, Coding> codings;

    /// <summary>The DC and the AC table of each block in a coding unit.</summary>
    private readonly Coding[] unit;
    private readonly long units;
    private readonly byte[] data;

    /// <param name="jpeg">One baseline scan without restarts.</param>
    public HuffmanRecoder(byte[] jpeg)
    {
        segments = new JpegSegments(jpeg);
        codings = segments.Find(JpegSegment.HuffmanTables, []).SelectMany(JpegTables.SplitHuffman)
            .Select(stored => new HuffmanTable(stored)).ToDictionary(table => table.Id, table => new Coding(table));

        // The scan's header has a byte for each component that names its two tables.
        (var frame, byte[] header) = (new JpegFrame(segments), Scan.Payload.ToArray());
        int[] components = [.. Enumerable.Range(0, frame.Components.Length)];
        unit =
        [
            .. from index in components
               from block in Enumerable.Range(0, frame.Components[index].Across * frame.Components[index].Down)
               from id in (int[])[header[2 + 2 * index] >> 4, AcTable + (header[2 + 2 * index] & 15)]
               select codings[id],
        ];
        (units, data) = (frame.CountUnits(components), Unstuffed(Scan.ScanData.Span));
        Recode(Stream.Null);
        foreach (Coding coding in codings.Values)
        {
            coding.Written = HuffmanTable.Fit(coding.Read.Id, coding.Counts);
        }

        Saving = codings.Values.Sum(coding => coding.SavedBits()) / (8.0 * jpeg.Length);
    }

    /// <summary>The share of the file that the tables which suit it best would save.</summary>
    public double Saving { get; }

    private JpegSegment Scan => segments.All[^1];

    /// <summary>The same picture with those tables.</summary>
    public Memory<byte> Fitted()
    {
        using var jpeg = new MemoryStream(Scan.At + Scan.ScanData.Length);
        jpeg.Write([0xFF, JpegSegment.Start]);
        segments.All[..^1].FindAll(segment => segment.Marker != JpegSegment.HuffmanTables).ForEach(kept => jpeg.Write(kept.ToBytes()));
        foreach (Coding coding in codings.Values)
        {
            jpeg.Write(JpegSegment.Build(JpegSegment.HuffmanTables, coding.Written.Stored.Span));
        }

        jpeg.Write(Scan.ToBytes());
        Recode(jpeg);
        jpeg.Write([0xFF, JpegSegment.End]);
        return jpeg.GetBuffer().AsMemory(0, (int)jpeg.Length);
    }

    /// <summary>In a scan, a zero follows each byte that would start a marker. The result has a spare word at its end.</summary>
    private static byte[] Unstuffed(ReadOnlySpan<byte> stuffed)
    {
        byte[] data = new byte[stuffed.Length + sizeof(ulong)];
        int end = 0;
        for (; stuffed.IndexOf((byte)0xFF) + 1 is > 0 and var run; end += run, stuffed = stuffed[(run + 1)..])
        {
            stuffed[..run].CopyTo(data.AsSpan(end));
        }

        stuffed.CopyTo(data.AsSpan(end));
        return data;
    }

    private static void WriteStuffed(ReadOnlySpan<byte> data, Stream output)
    {
        for (; data.IndexOf((byte)0xFF) + 1 is > 0 and var run; data = data[run..])
        {
            output.Write(data[..run]);
            output.WriteByte(0);
        }

        output.Write(data);
    }

    /// <summary>It also counts the symbols. Each has a run of zeros in its high half, and in its low half how many bits follow.</summary>
    [MethodImpl(Compilation.HotLoop)]
    private void Recode(Stream output)
    {
        // Room for many units, each of up to six blocks of 64 codes with their bits.
        const int UnitBytes = 6 * Coefficients * sizeof(uint);
        byte[] written = new byte[32 * UnitBytes];
        (long readBits, ulong waiting, int waitingBits, int end) = (0, 0, 0, 0);
        for (long left = units; left > 0; left--)
        {
            for (int block = 0; block < unit.Length; block += 2)
            {
                Coding coding = unit[block], ac = unit[block + 1];
                for (int coefficient = 0; coefficient < Coefficients; coding = ac)
                {
                    ulong next = ReadUInt64BigEndian(data.AsSpan((int)(readBits >> 3))) << (int)(readBits & 7);
                    (byte Symbol, byte Length) found = coding.Quick[next >> (64 - QuickBits)];
                    (int symbol, int length) = found.Length > 0 ? found : coding.Full[next >> (64 - HuffmanTable.LongestCode)];
                    (int code, int newLength) = coding.Written.Codes[symbol];
                    int size = symbol & 15;
                    coding.Counts[symbol]++;
                    readBits += length + size;
                    waiting = (((waiting << newLength) | (uint)code) << size) | (next << length >> 1 >> (63 - size));
                    waitingBits += newLength + size;
                    WriteUInt64BigEndian(written.AsSpan(end), waiting << (64 - waitingBits));
                    (end, waitingBits) = (end + (waitingBits >> 3), waitingBits & 7);
                    coefficient += symbol == EndOfBlock && coefficient > 0 ? Coefficients : 1 + (symbol >> 4);
                }
            }

            if (end > written.Length - UnitBytes)
            {
                WriteStuffed(written.AsSpan(0, end), output);
                end = 0;
            }
        }

        // The last byte is filled with ones.
        written[end] = (byte)((waiting << (8 - waitingBits)) | (0xFFu >> waitingBits));
        WriteStuffed(written.AsSpan(0, end + Math.Sign(waitingBits)), output);
    }

    private sealed class Coding(HuffmanTable table)
    {
        public (byte Symbol, byte Length)[] Quick { get; } = table.ToLookup(QuickBits);

        public (byte Symbol, byte Length)[] Full { get; } = table.ToLookup(HuffmanTable.LongestCode);

        public int[] Counts { get; } = new int[HuffmanTable.Symbols];

        public HuffmanTable Read { get; } = table;

        public HuffmanTable Written { get; set; } = table;

        public long SavedBits() => Read.BitsFor(Counts) - Written.BitsFor(Counts);
    }
}
