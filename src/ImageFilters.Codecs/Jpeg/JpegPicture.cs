namespace ImageFilters.Codecs;

/// <summary>
/// A JPEG's compressed picture, checked and put into the one form that every decoder reads alike: a height in the frame header, a number
/// and a quantisation table for each component, every Huffman table present, and nothing between the scans but tables.
/// </summary>
internal sealed class JpegPicture : CodedPicture
{
    private const int Unsent = -1;

    /// <summary>Each scan, with the Huffman tables that are defined before it.</summary>
    private readonly List<(List<ReadOnlyMemory<byte>> Huffman, JpegScan Scan)> scans = [];

    /// <summary>A component keeps the table that its slot held at its first scan.</summary>
    private readonly ReadOnlyMemory<byte>[] quantisation;

    /// <summary>For each component and coefficient, the lowest bit that has been sent.</summary>
    private readonly int[][] lowestBits;

    public JpegPicture(JpegSegments segments, JpegFrame frame)
    {
        frame.CheckFeatures();
        (Segments, Frame) = (segments, frame);
        quantisation = new ReadOnlyMemory<byte>[frame.Components.Length];
        lowestBits = Array.ConvertAll(frame.Components, _ => Enumerable.Repeat(Unsent, 64).ToArray());
        ReadScans(segments);

        // A progressive picture may leave out its finest scans, but only a closing marker shows that it meant to.
        if (lowestBits.Any(bits => bits[0] == Unsent) || (!HasEnd && !IsComplete))
        {
            throw new EndOfStreamException("it ends before its last scan");
        }
    }

    /// <summary>The file that it was parsed from.</summary>
    public JpegSegments Segments { get; }

    public JpegFrame Frame { get; }

    public bool HasEnd => Segments.HasEnd;

    public bool HasRestarts => scans.Exists(part => part.Scan.Intervals.Count > 1);

    /// <summary>True also where the interval is longer than its scan, so that no restart comes.</summary>
    public bool HasRestartInterval => scans.Exists(part => part.Scan.Interval > 0);

    public bool IsOneScan => !Frame.IsProgressive && scans.Count == 1;

    private bool IsComplete => lowestBits.All(bits => !bits.AsSpan().ContainsAnyExcept(0));

    public static JpegPicture Parse(ReadOnlyMemory<byte> jpeg)
    {
        var segments = new JpegSegments(jpeg);
        return new JpegPicture(segments, new JpegFrame(segments));
    }

    /// <summary>Adobe's segment, which says what the components stand for.</summary>
    public static byte[] ColourSegment(JpegColours colours)
    {
        byte transform = colours switch { JpegColours.YCbCr => 1, JpegColours.Ycck => 2, _ => 0 };
        return JpegSegment.Build(JpegSegment.App14, [.. "Adobe"u8, 0, 100, 0, 0, 0, 0, transform]);
    }

    /// <summary>Enough for <see cref="ToStream"/> with a guard of that length.</summary>
    public int MostBytes(int guardBytes = 0)
    {
        const int FrameBytes = 4096, ScanHeaderBytes = 32, MarkerBytes = 2, TableHeaderBytes = 4;
        long length = FrameBytes;
        foreach ((List<ReadOnlyMemory<byte>> huffman, JpegScan scan) in scans)
        {
            length += ScanHeaderBytes + huffman.Sum(table => (long)TableHeaderBytes + table.Length);
            length += scan.Intervals.Sum(interval => (long)interval.Length + guardBytes + MarkerBytes);
        }

        return length <= Array.MaxLength ? (int)length : throw FileBytes.TooLarge();
    }

    /// <summary>
    /// A file of this picture alone, in <paramref name="room"/>, with <paramref name="guard"/> after each stretch of data
    /// and <paramref name="last"/> before its end.
    /// </summary>
    public ArraySegment<byte> ToStream(
        byte[] room, JpegColours colours, ReadOnlySpan<byte> guard = default, ReadOnlySpan<byte> last = default)
    {
        using var jpeg = new MemoryStream(room);
        jpeg.Write([0xFF, JpegSegment.Start, .. ColourSegment(colours)]);
        WriteSegments(jpeg, guard);
        jpeg.Write([.. last, 0xFF, JpegSegment.End]);
        return new ArraySegment<byte>(room, 0, (int)jpeg.Position);
    }

    /// <summary>From the quantisation tables to the last scan.</summary>
    public ReadOnlyMemory<byte> ToSegments()
    {
        using var jpeg = new MemoryStream(MostBytes());
        WriteSegments(jpeg, []);
        return jpeg.GetBuffer().AsMemory(0, (int)jpeg.Length);
    }

    private void WriteSegments(Stream jpeg, ReadOnlySpan<byte> guard)
    {
        List<ReadOnlyMemory<byte>> slots = [];
        var components = new JpegComponent[Frame.Components.Length];
        for (int index = 0; index < components.Length; index++)
        {
            ReadOnlyMemory<byte> table = quantisation[index];
            if (!slots.Contains(table))
            {
                jpeg.Write(
                    JpegSegment.Build(JpegSegment.QuantisationTables, [(byte)((table.Span[0] & 16) | slots.Count), .. table.Span[1..]]));
                slots.Add(table);
            }

            // libjpeg's later releases take the numbers 1, 2, 3 for YCbCr, whatever Adobe's segment says.
            int id = Frame.Colours == JpegColours.Rgb && components.Length == 3 ? "RGB"[index] : index + 1;
            components[index] = Frame.Components[index] with { Id = id, Table = slots.IndexOf(table) };
        }

        jpeg.Write(Frame.ToSegment(components).ToBytes());
        int interval = 0;
        foreach ((List<ReadOnlyMemory<byte>> huffman, JpegScan scan) in scans)
        {
            huffman.ForEach(table => jpeg.Write(JpegSegment.Build(JpegSegment.HuffmanTables, table.Span)));
            if (scan.Interval != interval)
            {
                interval = scan.Interval;
                jpeg.Write(JpegSegment.Build(JpegSegment.RestartInterval, [(byte)(interval >> 8), (byte)interval]));
            }

            scan.Write(jpeg, components, guard);
        }
    }

    private void ReadScans(JpegSegments segments)
    {
        var slots = new ReadOnlyMemory<byte>[4];
        var defined = new HashSet<int>();
        List<ReadOnlyMemory<byte>> huffman = [];
        int interval = 0;
        foreach (JpegSegment segment in segments.All.TakeWhile(_ => !IsComplete))
        {
            switch (segment.Marker)
            {
                case JpegSegment.QuantisationTables:
                    JpegTables.SplitQuantisation(segment.Payload).ForEach(table => slots[table.Span[0] & 3] = table);
                    break;
                case JpegSegment.HuffmanTables:
                    huffman.AddRange(JpegTables.SplitHuffman(segment.Payload));
                    break;
                case JpegSegment.RestartInterval:
                    interval = segment.Payload.Length == 2
                        ? ReadUInt16BigEndian(segment.Payload.Span)
                        : throw new InvalidDataException("its restart interval is not valid");
                    break;
                case JpegSegment.Scan:
                    var scan = new JpegScan(segment, Frame, interval, component => lowestBits[component][0] != Unsent);
                    AddMissingTables(scan, huffman, defined);
                    Record(scan, slots);
                    scans.Add((huffman, scan));
                    huffman = [];
                    break;
            }
        }
    }

    /// <summary>The decoder would use whatever table the last file left it.</summary>
    private static void AddMissingTables(JpegScan scan, List<ReadOnlyMemory<byte>> huffman, HashSet<int> defined)
    {
        huffman.ForEach(table => defined.Add(table.Span[0]));
        foreach (int used in scan.TablesUsed.Where(defined.Add))
        {
            ReadOnlyMemory<byte> standard = JpegTables.StandardHuffman().FirstOrDefault(table => table.Span[0] == used);
            huffman.Add(standard.IsEmpty ? throw new InvalidDataException("a Huffman table is missing") : standard);
        }
    }

    /// <summary>Each scan must go on from the bit at which the last one of its coefficients stopped.</summary>
    private void Record(JpegScan scan, ReadOnlyMemory<byte>[] slots)
    {
        foreach (int component in scan.Components)
        {
            Span<int> bits = lowestBits[component].AsSpan(scan.First..(scan.Last + 1));
            if (bits.ContainsAnyExcept(scan.HighBit == 0 ? Unsent : scan.HighBit))
            {
                throw new InvalidDataException("a scan is missing, or repeated");
            }

            bits.Fill(scan.LowBit);
            if (quantisation[component].IsEmpty)
            {
                ReadOnlyMemory<byte> table = slots[Frame.Components[component].Table];
                quantisation[component] = table.IsEmpty ? throw new InvalidDataException("a quantisation table is missing") : table;
            }
        }
    }
}
