namespace ImageFilters.Codecs;

/// <summary>
/// Old-style JPEG (TIFF 6.0, section 22), which office scanners write. Its headers lie in a JPEG file of their own, in the first strip or
/// in tags, and its strips are the restart intervals of one scan. Here they are put together again.
/// </summary>
internal static class OldJpegPage
{
    /// <summary>The whole page; null if its segments are pictures of their own.</summary>
    public static (PixelLayout Layout, byte[] Samples)? Decode(TiffPage page, CancellationToken cancellation)
    {
        if (Assemble(page) is not { } jpeg)
        {
            return null;
        }

        var picture = JpegPicture.Parse(jpeg);
        JpegFrame frame = picture.Frame;
        if (frame.Width < page.Width || frame.Height < page.Height
            || frame.Width > page.SegmentWidth + 32L || frame.Height > page.Height + (long)page.SegmentHeight)
        {
            throw new InvalidDataException("its JPEG data does not fit the page");
        }

        // Writers call their YCbCr "RGB" as often as not, so the data's own markers decide.
        byte[] samples = frame.Layout.Allocate();
        double[] range = frame.Colours == JpegColours.YCbCr && Interchange(page).IsEmpty
            ? page[TiffField.ReferenceBlackWhite]?.Reals() ?? []
            : [];
        bool isVideoRange = range is [> 0 and < 64, > 128, 128, > 128, 128, > 128];
        JpegPixels.Decode(picture, frame.Colours, samples, asStored: isVideoRange, cancellation);
        if (isVideoRange)
        {
            ToRgb(samples, range);
        }

        RasterImage image = new RasterImage(frame.Layout, samples).Cut(0, 0, page.Width, page.Height);
        return (image.Layout, image.Samples);
    }

    /// <summary>A segment that is not an interval of the page's one scan, as a file of its own.</summary>
    public static byte[] OfSegment(TiffPage page, ReadOnlySpan<byte> segment) => segment is [0xFF, JpegSegment.Start, ..]
        ? segment.ToArray()
        : Join(page, Headers(page, Interchange(page)), page.SegmentHeight, [segment.ToArray()]);

    /// <summary>Unlike a JPEG file, a page may keep room below its black and above its white (TIFF 6.0, section 20).</summary>
    private static void ToRgb(byte[] samples, double[] range)
    {
        for (int at = 0; at < samples.Length; at += 3)
        {
            double luma = (samples[at] - range[0]) * 255 / (range[1] - range[0]);
            (double blue, double red) =
                ((samples[at + 1] - 128) * 127 / (range[3] - 128), (samples[at + 2] - 128) * 127 / (range[5] - 128));
            JpegPixels.ToRgb(luma, blue, red, samples.AsSpan(at, 3));
        }
    }

    private static byte[]? Assemble(TiffPage page)
    {
        ReadOnlyMemory<byte> interchange = Interchange(page);
        var own = new JpegSegments(interchange);
        bool coversPage = own.HasEnd && own.All.Exists(segment => segment.ScanData.Length > 0) && new JpegFrame(own).Height >= page.Height;
        if (coversPage && (page.SegmentsAPlane == 1 || page[TiffField.StripOffsets] is null))
        {
            return interchange.ToArray();
        }

        List<ReadOnlyMemory<byte>> segments = page.Segments();
        if (page.SegmentsAcross > 1 || (segments.Count > 1 && segments[1].Span is [0xFF, JpegSegment.Start, ..]))
        {
            return null;
        }

        // The first strip may hold the headers, or only the scan's.
        if (segments[0].Span is [0xFF, >= 0xC0 and var marker, ..])
        {
            var first =
                new JpegSegments(marker == JpegSegment.Start ? segments[0] : (byte[])[0xFF, JpegSegment.Start, .. segments[0].Span]);
            own.All.RemoveAll(
                segment => segment.Marker == JpegSegment.Scan || (segment.IsFrame && first.All.Exists(other => other.IsFrame)));
            own.All.AddRange(first.All);
            segments[0] = first.All.Find(segment => segment.Marker == JpegSegment.Scan)?.ScanData ?? default;
        }

        return Join(page, Headers(page, own), page.Height, segments);
    }

    /// <summary>The JPEG file that a tag points at. Its stated length is often wrong, and its own end is found anyway.</summary>
    private static ReadOnlyMemory<byte> Interchange(TiffPage page)
    {
        long at = page.Directory.Number(TiffField.JpegOffset, 0);
        FileBytes file = page.Tiff.File;
        if (at == 0 || !file.Holds(at, 2) || file.Slice(at, 2).Span is not [0xFF, JpegSegment.Start])
        {
            return default;
        }

        long length = page.Directory.Number(TiffField.JpegLength, 0);
        return file.Slice(at, length > 0 && file.Holds(at, length) ? length : file.Length - at);
    }

    private static List<JpegSegment> Headers(TiffPage page, ReadOnlyMemory<byte> interchange) =>
        Headers(page, new JpegSegments(interchange));

    /// <summary>The segments up to the scan's header: those given, and made from the tags where there are none.</summary>
    private static List<JpegSegment> Headers(TiffPage page, JpegSegments given)
    {
        List<JpegSegment> headers = [.. given.All.TakeWhile(segment => segment.Marker != JpegSegment.Scan)];
        int[] components = [.. Enumerable.Range(0, Math.Min(page.Samples, 4))];
        if (!headers.Exists(segment => segment.IsFrame))
        {
            headers.AddRange(components.SelectMany(component => TablesOf(page, component)));
            int sampling = (page.Subsampling.Across << 4) | page.Subsampling.Down;
            IEnumerable<byte> fields =
                components.SelectMany(index => (byte[])[(byte)index, (byte)(index == 0 ? sampling : 0x11), (byte)index]);
            byte[] frame = [8, 0, 0, (byte)(page.SegmentWidth >> 8), (byte)page.SegmentWidth, (byte)components.Length, .. fields];
            headers.Add(new JpegSegment(JpegSegment.Extended, frame));
        }

        if (headers.Exists(segment => segment.IsFrame && !HasFirstComponent(segment.Payload.Span)))
        {
            throw new InvalidDataException("its JPEG frame header is not valid");
        }

        // A scan's header that is left out is the usual one: each component with the Huffman tables of its quantisation table's number.
        byte[] stated = headers.First(segment => segment.IsFrame).Payload.ToArray();
        IEnumerable<byte> selectors = stated.Skip(6).Chunk(3).SelectMany(field => (byte[])[field[0], (byte)(field[^1] * 0x11)]);
        JpegSegment? scan = given.All.Find(segment => segment.Marker == JpegSegment.Scan);
        return [.. headers, scan ?? new JpegSegment(JpegSegment.Scan, (byte[])[stated[5], .. selectors, 0, 63, 0])];
    }

    /// <summary>After six bytes come a component's number, its two sampling factors in one byte, and its table.</summary>
    private static bool HasFirstComponent(ReadOnlySpan<byte> frame) => frame.Length >= 9 && frame[7] >> 4 > 0 && (frame[7] & 15) > 0;

    /// <summary>Tags list, for each component, the offsets of its three tables.</summary>
    private static IEnumerable<JpegSegment> TablesOf(TiffPage page, int component)
    {
        FileBytes file = page.Tiff.File;
        long OffsetOf(TiffField field) => page[field] is { } offsets
            ? offsets.Number(Math.Min(component, offsets.Count - 1)) ?? 0
            : throw new InvalidDataException("its JPEG tables are missing");

        yield return new JpegSegment(
            JpegSegment.QuantisationTables, (byte[])[(byte)component, .. file.Slice(OffsetOf(TiffField.JpegQuantisationTables), 64).Span]);
        foreach ((TiffField field, int kind) in ((TiffField, int)[])[(TiffField.JpegDcTables, 0), (TiffField.JpegAcTables, 16)])
        {
            int codes = file.Slice(OffsetOf(field), 16).ToArray().Sum(count => count);
            yield return new JpegSegment(
                JpegSegment.HuffmanTables, (byte[])[(byte)(kind + component), .. file.Slice(OffsetOf(field), 16 + codes).Span]);
        }
    }

    private static byte[] Join(TiffPage page, List<JpegSegment> headers, int height, List<ReadOnlyMemory<byte>> strips)
    {
        if (page.Directory.Number(TiffField.JpegProcess, 1) != 1 || Math.Max(height, page.SegmentWidth) > ushort.MaxValue)
        {
            throw new NotSupportedException("old-style JPEG that is lossless, or over 65535 pixels a side");
        }

        using var jpeg = new MemoryStream();
        jpeg.Write([0xFF, JpegSegment.Start]);
        long interval = page.Directory.Number(TiffField.JpegRestartInterval, 0);
        foreach (JpegSegment header in headers[..^1])
        {
            byte[] bytes = header.ToBytes();
            if (header.IsFrame)
            {
                WriteUInt16BigEndian(bytes.AsSpan(5), (ushort)height);
                (int across, int down) = bytes[9] == 1 ? (8, 8) : (8 * (bytes[11] >> 4), 8 * (bytes[11] & 15));
                interval = strips.Count > 1 && interval == 0
                    ? (page.SegmentWidth + across - 1) / across * (page.SegmentHeight / down)
                    : interval;
            }

            jpeg.Write(bytes);
        }

        bool isStated = headers.Exists(header => header is { Marker: JpegSegment.RestartInterval, Payload.Span: not [0, 0] });
        jpeg.Write(isStated ? [] : JpegSegment.Build(JpegSegment.RestartInterval, [(byte)(interval >> 8), (byte)interval]));
        jpeg.Write(headers[^1].ToBytes());
        WriteIntervals(jpeg, strips);
        jpeg.Write([0xFF, JpegSegment.End]);
        return jpeg.ToArray();
    }

    /// <summary>Strips may have their restart markers or lack them, so all are numbered anew.</summary>
    private static void WriteIntervals(Stream jpeg, List<ReadOnlyMemory<byte>> strips)
    {
        int count = 0;
        foreach (ReadOnlyMemory<byte> strip in strips)
        {
            ReadOnlySpan<byte> data = strip.Span;
            for (int at = 0, start = 0; at <= data.Length; at++)
            {
                bool isMarker = at + 1 < data.Length && data[at] == 0xFF
                    && data[at + 1] is >= JpegSegment.FirstRestart and <= JpegSegment.End;
                if (!isMarker && at < data.Length)
                {
                    continue;
                }

                if (at > start)
                {
                    jpeg.Write(count == 0 ? [] : [0xFF, (byte)(JpegSegment.FirstRestart + (count - 1) % 8)]);
                    jpeg.Write(data[start..at]);
                    count++;
                }

                start = isMarker && data[at + 1] == JpegSegment.End ? data.Length : at + 2;
            }
        }
    }
}
