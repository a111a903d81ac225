namespace ImageFilters.Codecs;

/// <summary>The crops, turns and mirrorings of one picture in a HEIF file, as one crop of what is coded and one EXIF orientation.</summary>
internal sealed class HeifTransform
{
    private bool swaps, across, down;

    public HeifTransform(HeifItem item)
    {
        BoxFields size = item["ispe"]?.Fields() ?? throw new InvalidDataException("one of its pictures has no size");
        (_, CodedWidth, CodedHeight) = (size.Header(), (int)size.Number(4), (int)size.Number(4));
        Crop = (0, 0, CodedWidth, CodedHeight);
        foreach (HeifProperty property in item.Properties.Where(IsTransform))
        {
            Apply(property.Type, property.Box.Fields());
        }
    }

    public int CodedWidth { get; }

    public int CodedHeight { get; }

    /// <summary>Before the turn.</summary>
    public (int X, int Y, int Width, int Height) Crop { get; private set; }

    public bool StatesCrop { get; private set; }

    public bool StatesOrientation { get; private set; }

    public int Orientation =>
        (swaps ? 4 : 0) + (across, down) switch { (false, false) => 1, (true, false) => 2, (true, true) => 3, _ => 4 };

    public static bool IsTransform(HeifProperty property) => property.Type is "clap" or "irot" or "imir";

    /// <summary>A crop gives its length, and how far its middle is from the picture's.</summary>
    private static (int Start, int Length) Within(int whole, double length, double offset)
    {
        if (!(length >= 0.5 && double.IsFinite(length + offset)) || whole < 1)
        {
            throw new InvalidDataException("its crop is empty");
        }

        int kept = (int)Math.Min(Math.Round(length, MidpointRounding.AwayFromZero), whole);
        return ((int)Math.Clamp(Math.Floor(offset + (whole - kept) / 2.0), 0, whole - kept), kept);
    }

    private void Apply(string type, BoxFields fields)
    {
        if (type == "clap")
        {
            ApplyCrop(fields);
            return;
        }

        StatesOrientation = true;
        if (type == "imir")
        {
            (across, down) = (fields.Number(1) & 1) == 1 ? (!across, down) : (across, !down);
            return;
        }

        // A quarter turn anticlockwise takes the right side to the top.
        for (long turns = fields.Number(1) & 3; turns > 0; turns--)
        {
            (swaps, across, down) = (!swaps, down, !across);
        }
    }

    /// <summary>A crop that follows a turn is taken back through it.</summary>
    private void ApplyCrop(BoxFields fields)
    {
        double Fraction() => (double)(int)fields.Number(4) / fields.Number(4);
        (double width, double height, double right, double below) = (Fraction(), Fraction(), Fraction(), Fraction());
        (int shownWidth, int shownHeight) = swaps ? (Crop.Height, Crop.Width) : (Crop.Width, Crop.Height);
        (int Start, int Length) x = Within(shownWidth, width, right), y = Within(shownHeight, height, below);
        x.Start = across ? shownWidth - x.Start - x.Length : x.Start;
        y.Start = down ? shownHeight - y.Start - y.Length : y.Start;
        (x, y) = swaps ? (y, x) : (x, y);
        (Crop, StatesCrop) = ((Crop.X + x.Start, Crop.Y + y.Start, x.Length, y.Length), true);
    }
}
