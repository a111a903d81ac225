using ImageFilters.Codecs;

namespace ImageFilters.Tests;

/// <summary>Plain TIFFs with whatever tags a test wants.</summary>
internal static class TiffFiles
{
    /// <summary>A file of one uncompressed strip a directory. Each function gives its directory's tags and its strip.</summary>
    public static byte[] Build(params Func<TagTree, byte[]>[] directories)
    {
        using var file = new MemoryStream();
        var writer = new TagWriter(file, bigEndian: false);
        long pointerAt = TagWriter.FirstPointerAt;
        foreach (Func<TagTree, byte[]> describe in directories)
        {
            var tags = new TagTree();
            byte[] strip = describe(tags);
            tags[TiffField.StripOffsets] = Tag.OfLongs(writer.Append(strip));
            tags.Tags.TryAdd(TiffField.StripByteCounts, Tag.OfLongs(strip.Length));
            (long at, long next) = writer.Write(tags);
            writer.Point(pointerAt, at);
            pointerAt = next;
        }

        return file.ToArray();
    }

    public static Func<TagTree, byte[]> Page(RasterImage image, params (TiffField Field, Tag Value)[] changes) => tags =>
    {
        tags[TiffField.Width] = Tag.OfLongs(image.Width);
        tags[TiffField.Height] = tags[TiffField.RowsPerStrip] = Tag.OfLongs(image.Height);
        tags[TiffField.SamplesPerPixel] = Tag.OfShorts(image.Channels);
        tags[TiffField.BitsPerSample] = Tag.OfShorts([.. Enumerable.Repeat<long>(image.BitDepth, image.Channels)]);
        tags[TiffField.Photometric] = Tag.OfShorts(image.Channels < 3 ? 1 : 2);
        tags[TiffField.ExtraSamples] = image.HasAlpha ? Tag.OfShorts(2) : null;
        Array.ForEach(changes, change => tags[change.Field] = change.Value);
        return image.Samples;
    };

    /// <summary>An 8-bit picture's samples, as they are, in fields of other sizes.</summary>
    public static byte[] Packed(RasterImage image, int bits, Func<byte, int> code, params (TiffField Field, Tag Value)[] changes) => Build(tags =>
    {
        Page(image, [(TiffField.BitsPerSample, Tag.OfShorts([.. Enumerable.Repeat<long>(bits, image.Channels)])), .. changes])(tags);
        IEnumerable<string> rows = image.Samples.Chunk(image.Layout.RowBytes)
            .Select(row => string.Concat(row.Select(sample => Convert.ToString(code(sample), 2).PadLeft(bits, '0'))));
        return [.. rows.SelectMany(row => row.Chunk(8)).Select(digits => Convert.ToByte(new string(digits).PadRight(8, '0'), 2))];
    });
}
