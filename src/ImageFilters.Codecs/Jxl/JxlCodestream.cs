namespace ImageFilters.Codecs;

/// <summary>A whole JPEG XL codestream, and the one that the decoder gets in its stead.</summary>
internal sealed class JxlCodestream
{
    /// <summary>Each costs the decoder a whole canvas of work, for a few bytes.</summary>
    private const int MostFrames = 1 << 12;

    private readonly byte[] stream;
    private readonly JxlHeader header;
    private readonly long profileEnd;
    private readonly JxlFrame last;

    /// <summary>Reads up to the end of the first picture that is shown.</summary>
    public JxlCodestream(byte[] stream, JxlHeader header)
    {
        (this.stream, this.header) = (stream, header);
        var bits = new JxlBits(stream, header.End);
        Profile = header.Colours.HasProfile ? JxlProfile.Read(bits) : null;
        Detour = JxlDetour.For(header, Profile);
        profileEnd = bits.Position;
        bits.SkipToByte();
        _ = header.Preview is { } preview ? new JxlFrame(bits, header, preview) : null;
        int frames = 0;
        do
        {
            if (++frames > MostFrames)
            {
                throw new NotSupportedException($"a picture of over {MostFrames} layers");
            }

            last = new JxlFrame(bits, header, (header.Width, header.Height));
            Layers += last.IsLayer ? 1 : 0;
        }
        while (!last.CompletesPicture);
    }

    public byte[]? Profile { get; }

    /// <summary>Of the first picture.</summary>
    public int Layers { get; }

    public bool HasFurtherPictures => !last.IsLast;

    public JxlDetour? Detour { get; }

    /// <summary>It ends with the first picture, since the decoder would hold every frame of an animation in memory.</summary>
    public byte[] ForDecoder()
    {
        byte[] still = stream;
        if (!last.IsLast)
        {
            JxlSplice ended = new JxlSplice(stream).Copy(0, last.LastFlag.Start).Write(1, 1);
            still = ended.Copy(last.LastFlag.End, last.HeaderEnd).Finish(last.HeaderEnd, last.End);
        }

        if (Detour is null)
        {
            return still;
        }

        JxlColours colours = header.Colours;
        JxlSplice start = new JxlSplice(still).Copy(0, colours.Extent.Start);
        return colours.WriteWithSrgbCurve(start, Detour.Chromaticities)
            .Copy(colours.Extent.End, header.End).Finish(profileEnd, 8L * still.Length);
    }
}
