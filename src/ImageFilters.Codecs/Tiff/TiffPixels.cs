using Sdcb.SimdCodecs.Tiff;

namespace ImageFilters.Codecs;

/// <summary>
/// Decodes a page in two steps. Its segments are decompressed and checked here, since SimdCodecs would fill what is damaged with black;
/// that library then puts them together and converts their colours.
/// </summary>
internal static class TiffPixels
{
    public static RasterImage Decode(TiffPage page, CancellationToken cancellation)
    {
        ImageMetadata metadata = TiffMetadata.Read(page);
        if (page.Coding == TiffCoding.OldJpeg && OldJpegPage.Decode(page, cancellation) is var (wholeLayout, samples))
        {
            return new RasterImage(wholeLayout, samples, metadata);
        }

        RasterImage? converted = page.Photometric == Photometric.Cmyk
            ? CmykPixels.ThroughProfile(metadata, () => Assemble(page, asInks: true, cancellation), cancellation)
            : null;
        if (converted is not null && !page.HasAlpha)
        {
            return converted;
        }

        RasterImage image = Assemble(page, asInks: false, cancellation);
        return converted is null ? image.WithMetadata(metadata) : WithAlphaOf(image, converted);
    }

    private static RasterImage WithAlphaOf(RasterImage plain, RasterImage converted)
    {
        byte[] samples = [.. SampleConverter.Convert(plain, plain.Layout with { BitDepth = 8 }, [], default).Samples];
        for (int pixel = 0; pixel < plain.Layout.Pixels; pixel++)
        {
            converted.Samples.AsSpan(3 * pixel, 3).CopyTo(samples.AsSpan(4 * pixel));
        }

        return new RasterImage(converted.Layout with { Channels = 4 }, samples, converted.Metadata);
    }

    /// <summary>Called RGB with alpha, a page's four inks come through the library as they are.</summary>
    private static RasterImage Assemble(TiffPage page, bool asInks, CancellationToken cancellation)
    {
        const int UnassociatedAlpha = 2;
        bool isNative = page.Bits is 8 or 16 || (page.Bits is 1 or 2 or 4 && page.Samples == 1);
        int bits = isNative ? page.Bits : page.Bits < 8 ? 8 : 16;
        using var plain = new TiffPageFile(page, (double)page.PlainBytes(0) * page.SegmentsAPlane * page.Planes * bits / page.Bits);
        plain.Describe(
            TiffCoding.None, asInks || page is { IsJpeg: true, Photometric: Photometric.YCbCr } ? Photometric.Rgb : page.Photometric, bits);
        AddColourTags(page, plain.Tags);
        if (asInks)
        {
            plain.Tags[TiffField.ExtraSamples] = Tag.OfShorts([UnassociatedAlpha, .. new long[page.Samples - 4]]);
        }

        foreach (ReadOnlyMemory<byte> segment in TiffDecompressor.Decompress(page, cancellation))
        {
            cancellation.ThrowIfCancellationRequested();
            plain.Add(isNative ? segment.Span : Widen(segment.Span, page, bits));
        }

        ArraySegment<byte> file = plain.Finish();
        PixelLayout layout = TiffImageDecoder.Registration.ReadLayout(file);
        return new RasterImage(layout, TiffImageDecoder.Registration.DecodeAs(file, layout, cancellation));
    }

    private static void AddColourTags(TiffPage page, TagTree tags)
    {
        if (page.Samples > page.Inks)
        {
            IEnumerable<int> extras = Enumerable.Range(0, page.Samples - page.Inks);
            Tag? kinds = page[TiffField.ExtraSamples];
            long KindOf(int index) => kinds.Number(index) is (1 or 2) and var alpha ? alpha : 0;
            tags[TiffField.ExtraSamples] = kinds is null ? null : Tag.OfShorts([.. extras.Select(KindOf)]);
        }

        if (page is { Photometric: Photometric.YCbCr, IsJpeg: false })
        {
            tags[TiffField.YCbCrCoefficients] = page[TiffField.YCbCrCoefficients];
            tags[TiffField.ReferenceBlackWhite] = page[TiffField.ReferenceBlackWhite];
        }

        if (page.Photometric == Photometric.Palette)
        {
            // Some old programs store the map's 16-bit entries on 0 to 255.
            long[] map = [.. page[TiffField.ColourMap]?.Reals().Select(level => (long)level) ?? []];
            tags[TiffField.ColourMap] = Tag.OfShorts(map.All(level => level < 256) ? Array.ConvertAll(map, level => level * 257) : map);
        }

        // LibTiff.NET has undone the predictor of the codings that it reads.
        tags[TiffField.Predictor] = page is { HasPredictor: true, Coding: not TiffCoding.Lzw } ? Tag.OfShorts(2) : null;
    }

    /// <summary>Samples of any size, packed from the highest bit of each row, scaled to the whole range of 8 or 16 bits.</summary>
    private static byte[] Widen(ReadOnlySpan<byte> packed, TiffPage page, int bits)
    {
        (int stored, int count) = (page.Bits, page.SegmentWidth * page.Samples / page.Planes);
        int rowBytes = (int)(((long)count * stored + 7) / 8), most = (1 << stored) - 1;
        byte[] wide = new byte[packed.Length / rowBytes * count * (bits / 8)];
        bool bigEndian = page.Tiff.IsBigEndian;
        for (int row = 0, target = 0; row + rowBytes <= packed.Length; row += rowBytes)
        {
            for (int sample = 0, at = row, held = 0, buffer = 0; sample < count; sample++, held -= stored, target += bits / 8)
            {
                for (; held < stored; held += 8)
                {
                    buffer = (buffer << 8) | packed[at++];
                }

                int level = (int)((((buffer >> (held - stored)) & most) * ((1L << bits) - 1) + most / 2) / most);
                wide[target] = (byte)(bits == 16 && bigEndian ? level >> 8 : level);
                wide[target + bits / 8 - 1] = (byte)(bits == 16 && !bigEndian ? level >> 8 : level);
            }
        }

        return wide;
    }
}
