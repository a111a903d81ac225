using System.Numerics;

namespace ImageFilters.Codecs;

/// <summary>A picture that a PDF holds. It keeps only its description, and fetches its data when that is decoded.</summary>
internal sealed class PdfImage
{
    private readonly PdfValue resources;
    private readonly Vector3 ink;

    /// <param name="stream">The picture.</param>
    /// <param name="resources">Those in force where it is drawn.</param>
    /// <param name="ink">The colour that it is drawn in, if it is a stencil.</param>
    public PdfImage(PdfValue stream, PdfValue resources, Vector3 ink)
    {
        (this.resources, this.ink) = (resources, ink);
        (Written, Entries, StoredBytes) = (stream.Written, stream.InSameFile(stream.Dictionary), stream.StoredBytes);
        (Width, Height) = (stream["Width"].Integer ?? 0, stream["Height"].Integer ?? 0);
    }

    public static ReadOnlySpan<byte> JpegStart => [0xFF, JpegSegment.Start, 0xFF];

    /// <summary>A reference, or the stream itself for a picture within a page's content.</summary>
    public IToken Written { get; }

    public PdfValue Entries { get; }

    public int StoredBytes { get; }

    public int Width { get; }

    public int Height { get; }

    /// <summary>One bit a pixel, which says where to paint.</summary>
    public bool IsStencil => Entries["ImageMask"].IsTrue;

    public bool IsOpaque => !IsStencil && Mask.IsNull;

    /// <summary>It only colours the shapes of a finer mask, as in a "compact PDF".</summary>
    public bool IsLayer => Mask is var mask && (mask["Width"].Integer > Width || mask["Height"].Integer > Height);

    /// <summary>The coding that is made for pictures, if it has one.</summary>
    public PdfFilter? Coding => PdfFilters.Of(Entries) is [.., { IsForPictures: true } last] ? last : null;

    public int Bits => IsStencil || Coding?.Name is PdfFilter.Fax or PdfFilter.Jbig2 ? 1 : Entries["BitsPerComponent"].Integer ?? 8;

    /// <summary>A picture of opacities, a stencil, or the range of colours that are left out.</summary>
    private PdfValue Mask => Entries["SMask"] is { IsStream: true } soft ? soft : Entries["Mask"];

    /// <summary>Throws for a kind that is not supported.</summary>
    public PdfColours ReadColours()
    {
        if (IsStencil)
        {
            return new PdfColours(1) { Palette = [ink, Vector3.One] };
        }

        if (!Entries["ColorSpace"].IsNull)
        {
            return PdfColours.Of(Entries["ColorSpace"], resources);
        }

        return Coding?.Name == PdfFilter.Jpeg2000 ? PdfSamples.ColoursOfJpeg2000(ReadCoded()) : PdfColours.Grey;
    }

    /// <summary>Throws for a picture that could not be read as a viewer shows it.</summary>
    /// <param name="checkedProfiles">Those that have passed, so that one which many pages share is read once.</param>
    public void CheckSupport(HashSet<IToken> checkedProfiles)
    {
        PdfColours colours = ReadColours();
        string? feature = this switch
        {
            _ when PdfFilters.Of(Entries).Find(filter => !filter.IsKnown) is { } unknown => $"the coding {unknown.Name}",
            _ when Entries["SMaskInData"].Integer > 0 => "JPEG 2000 with transparency",
            _ when Mask["Matte"].IsArray && !colours.IsPlain => "a matte in other colours than grey or RGB",
            _ when colours.Profile is { } profile && !checkedProfiles.Contains(profile.Written)
                && IccProfile.ColourSpace(ReadProfile(colours)) is "Lab " or "XYZ " or "YCbr" => "a colour profile for Lab or the like",
            _ => null,
        };
        checkedProfiles.Add(feature is null ? colours.Profile?.Written ?? NullToken.Instance : throw new NotSupportedException(feature));
    }

    /// <summary>How much of what lies beneath it hides, from 0 to 1. Without a mask that is a picture, all of it.</summary>
    public double MeanOpacity(CancellationToken cancellation)
    {
        PdfValue mask = IsStencil ? Entries.InSameFile(Written) : Mask;
        return mask.IsStream ? MaskLevels(new PdfImage(mask, resources, default), cancellation).Average(level => level / 255.0) : 1;
    }

    /// <summary>Its data, with every coding undone but <see cref="Coding"/>.</summary>
    public byte[] ReadCoded(long expectedBytes = 0)
    {
        // A writer may pad a picture to whole strips, and a JPEG may bring a profile.
        const int SpareBytes = 4 << 20;
        long most = Coding is null
            ? expectedBytes + expectedBytes / 8
            : (long)Math.Min(8.0 * Width * Height, PdfLimits.Inflation(StoredBytes));
        IEnumerable<PdfFilter> filters = PdfFilters.Of(Entries).SkipLast(Coding is null ? 0 : 1);
        byte[] data = PdfFilters.Decode(Entries.InSameFile(Written).Data, filters, most + SpareBytes, expectedBytes)
            ?? throw new InvalidDataException("a picture's data inflates to far more than its pixels");

        // Some writers leave spaces or zeros before a JPEG.
        return Coding?.Name == PdfFilter.Jpeg && data.AsSpan().IndexOf(JpegStart) is > 0 and var start ? data[start..] : data;
    }

    public ImageMetadata ReadMetadata()
    {
        PdfColours colours = ReadColours();
        string? coding = Coding?.Name;
        JpegFrame? jpeg = coding == PdfFilter.Jpeg ? new JpegFrame(JpegSegments.ReadHeaders(new FileBytes(ReadCoded()))) : null;
        byte[]? profile = ReadProfile(colours);
        bool isLossy = coding is PdfFilter.Jpeg or PdfFilter.Jpeg2000;
        return new ImageMetadata
        {
            IccProfile = IccProfile.ColourSpace(profile) is IccProfile.Grey or IccProfile.Rgb or IccProfile.Cmyk ? profile : null,
            Encoding = new SourceEncoding(ImageFormat.Pdf.Name, isLossy, jpeg?.Quality, jpeg?.HasQuarterChroma == true)
            {
                BitDepth = Bits,
                Colours = colours.Components,
                IsFax = coding == PdfFilter.Fax,
            },
        };
    }

    /// <summary>As it looks on white paper.</summary>
    public RasterImage Decode(ImageMetadata metadata, CancellationToken cancellation)
    {
        PdfColours colours = ReadColours();
        PdfSamples samples = PdfSamples.Of(this, colours.Components, cancellation);
        PdfValue mask = IsStencil ? new PdfValue(null) : Mask;
        if (!mask.IsNull || colours.Components == 4 || colours.Calibration is not null)
        {
            samples = samples.AtEightBits();
        }

        byte[]? opacity = mask.IsStream ? Opacities(mask, cancellation) : SampleColouring.KeyedOut(samples, mask.Numbers);
        RasterImage image = SampleColouring.Apply(samples, colours, Entries["Decode"].Numbers, metadata, cancellation);
        double[] matte = mask["Matte"].Numbers;
        return opacity is null ? image : SampleColouring.OnWhite(image, opacity, matte.Length == image.Channels ? matte : null);
    }

    private static byte[]? ReadProfile(PdfColours colours) => colours.Profile?.Decode("a colour profile", MetadataLimits.MaxBytes);

    /// <summary>The opacity at each pixel of a mask.</summary>
    private static byte[] MaskLevels(PdfImage mask, CancellationToken cancellation)
    {
        PageReader.CheckSize(mask.Width, mask.Height);
        PixelLimit.Check((double)mask.Width * mask.Height, PixelLimit.DefaultMegapixels, "A picture's mask");
        PdfSamples samples = PdfSamples.Of(mask, 1, cancellation).AtEightBits();
        byte[] levels =
            SampleColouring.Apply(samples, PdfColours.Grey, mask.Entries["Decode"].Numbers, ImageMetadata.None, cancellation).Samples;
        return mask.IsStencil ? Array.ConvertAll(levels, level => (byte)~level) : levels;
    }

    /// <summary>One for each pixel of this picture.</summary>
    private byte[] Opacities(PdfValue stream, CancellationToken cancellation)
    {
        var mask = new PdfImage(stream, resources, Vector3.Zero);
        byte[] levels = MaskLevels(mask, cancellation);
        byte[] opacity = new byte[Width * Height];
        for (int y = 0; y < Height; y++)
        {
            int row = (int)((long)y * mask.Height / Height) * mask.Width;
            for (int x = 0; x < Width; x++)
            {
                opacity[y * Width + x] = levels[row + (long)x * mask.Width / Width];
            }
        }

        return opacity;
    }
}
