using System.Runtime.CompilerServices;

namespace ImageFilters.Codecs;

/// <summary>
/// The pixels of a HEIC or AVIF, cropped and not yet turned. The decoder gets files that each hold one coded picture and nothing else,
/// since writers disagree on how crops, turns and alpha go together, and it knows only one way.
/// </summary>
/// <param name="picture">What the boxes say.</param>
/// <param name="decode">Decodes a file of at most so many pixels.</param>
/// <param name="cancellation">Stops the work.</param>
internal sealed class HeifPixels(HeifPicture picture, Func<byte[], long, RasterImage> decode, CancellationToken cancellation)
{
    /// <summary>
    /// With it the decoder gives the first plane as it is stored. Grey of a limited range it would expand only at some depths.
    /// </summary>
    private static readonly HeifProperty FullRange = ColourCodes.None.ToProperty();

    public RasterImage Read()
    {
        HeifItem? alpha = picture.Alphas.Find(item => item.Targets("auxl").Contains(picture.Main));
        IEnumerable<HeifItem> tileAlphas = alpha is null ? picture.Alphas.SelectMany(item => item.Parts()) : [];
        List<HeifItem> items = [.. picture.Main.Parts().Union(tileAlphas)];
        RasterImage image = picture.Coding.IsGrey ? DecodeGrey(items, picture.Codes.IsFullRange) : Decode(items, ColourProperties);
        image = Cropped(image, picture.Transform.Crop);
        if (alpha is not null && !image.HasAlpha)
        {
            image = Joined(image, ReadAlpha(alpha));
        }

        if (picture.IsPremultiplied && image.HasAlpha)
        {
            DivideByAlpha(image.Samples, image.Channels);
        }

        return image;
    }

    private static IEnumerable<HeifProperty> ColourProperties(HeifItem item) =>
        item.Properties.Where(property => property.Type != "colr" || property.Box.Content.Span.StartsWith("nclx"u8));

    private static RasterImage Cropped(RasterImage image, (int X, int Y, int Width, int Height) crop) =>
        (crop.Width, crop.Height) == (image.Width, image.Height) ? image : image.Cut(crop.X, crop.Y, crop.Width, crop.Height);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void DivideByAlpha(Span<byte> samples, int channels)
    {
        for (int at = 0; at < samples.Length; at += channels)
        {
            int alpha = samples[at + channels - 1];
            for (int colour = 0; colour < channels - 1 && alpha is > 0 and < 255; colour++)
            {
                samples[at + colour] = (byte)Math.Min(255, (255 * samples[at + colour] + alpha / 2) / alpha);
            }
        }
    }

    /// <summary>An alpha of another size is stretched.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private RasterImage Joined(RasterImage colours, RasterImage alpha)
    {
        int[] columns = [.. Enumerable.Range(0, colours.Width).Select(x => (int)((x + 0.5) * alpha.Width / colours.Width))];
        PixelLayout layout = colours.Layout with { Channels = colours.Channels + 1 };
        byte[] samples = layout.Allocate(), from = colours.Samples;
        for (int y = 0, source = 0, target = 0, count = colours.Channels; y < layout.Height; y++)
        {
            cancellation.ThrowIfCancellationRequested();
            ReadOnlySpan<byte> row = alpha.Samples.AsSpan(alpha.Layout.OffsetOf(0, (int)((y + 0.5) * alpha.Height / layout.Height)));
            foreach (int column in columns)
            {
                for (int colour = 0; colour < count; colour++)
                {
                    samples[target++] = from[source++];
                }

                samples[target++] = row[column];
            }
        }

        return new RasterImage(layout, samples);
    }

    /// <summary>
    /// The alpha as the colours are stored. Older writers give the crop and the turn to the colours alone, and mean both.
    /// </summary>
    private RasterImage ReadAlpha(HeifItem item)
    {
        // The first AVIF writers could limit its range. In HEVC, whatever the stream says, it is full.
        bool isLimited = IsAv1(item) && VideoCoding.Of(item).Colours?.IsFullRange == false;
        HeifTransform own = new(item), main = picture.Transform;
        bool sharesCrop = !own.StatesCrop && (own.CodedWidth, own.CodedHeight) == (main.CodedWidth, main.CodedHeight);
        RasterImage alpha = Cropped(DecodeGrey(item.Parts(), !isLimited), sharesCrop ? main.Crop : own.Crop);

        bool liesCrosswise = (long)(alpha.Width - alpha.Height) * (main.Crop.Width - main.Crop.Height) < 0;
        if (own.Orientation == main.Orientation || !(own.StatesOrientation || liesCrosswise))
        {
            return alpha;
        }

        RasterImage upright = Turning.Upright(alpha, own.Orientation);
        return Turning.Upright(new RasterImage(upright.Layout, upright.Samples), (int)((QuarterTurn)main.Orientation).Inverse());
    }

    /// <summary>Video's limited range is from 16 to 235.</summary>
    private RasterImage DecodeGrey(List<HeifItem> items, bool isFullRange)
    {
        RasterImage rgb = Decode(items, item => item.Properties.Where(property => property.Type != "colr").Append(FullRange));
        RasterImage grey = SampleConverter.Convert(rgb, rgb.Layout with { Channels = rgb.HasAlpha ? 2 : 1 }, [], cancellation);
        for (int at = 0; at < grey.Samples.Length && !isFullRange; at += grey.Channels)
        {
            grey.Samples[at] = byte.CreateSaturating(((grey.Samples[at] - 16) * 255 + 219 / 2) / 219);
        }

        return grey;
    }

    /// <summary>The first of the items, as it is coded.</summary>
    private RasterImage Decode(List<HeifItem> items, Func<HeifItem, IEnumerable<HeifProperty>> propertiesOf)
    {
        HeifItem first = items[0];
        ReadOnlySpan<byte> brands = IsAv1(first) ? "avif\0\0\0\0mif1avif"u8 : "heic\0\0\0\0mif1heic"u8;
        byte[] file = HeifWriter.Write(brands, items, item => propertiesOf(item).Where(property => IsForDecoder(item, property)));

        // Only the main picture's size has been held to the limit. An alpha may be padded a little more than that.
        RasterImage image = decode(file, (picture.Transform.CodedWidth + 64L) * (picture.Transform.CodedHeight + 64L));
        var stated = new HeifTransform(first);
        bool isAsStated = (image.Width, image.Height) == (stated.CodedWidth, stated.CodedHeight);
        return isAsStated ? image : throw new InvalidDataException("its headers give two different sizes");

        bool IsForDecoder(HeifItem item, HeifProperty property)
        {
            if (!HeifTransform.IsTransform(property))
            {
                return property.Type != "pasp" && !(property.Type == "auxC" && item == first);
            }

            // Older libavif repeats a grid's crop and turn on each tile.
            bool isRepeated = first.Type == "grid" && first[property.Type]?.Content.Span.SequenceEqual(property.Box.Content.Span) == true;
            return item != first && !isRepeated;
        }
    }

    private static bool IsAv1(HeifItem item) => item.Chain()[^1].Type == "av01";
}
