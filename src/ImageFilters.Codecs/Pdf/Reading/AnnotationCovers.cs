using System.Numerics;

namespace ImageFilters.Codecs;

/// <summary>
/// Finds where a page's annotations hide its picture, as a black box over a line does. A format that has no annotations must not
/// show what lies beneath.
/// </summary>
internal sealed class AnnotationCovers(PdfSource source, CancellationToken cancellation)
{
    private const int HiddenFlags = 2 | 32;

    /// <summary>In points. A rule, a tick or a pen's line is thinner, and hides no print.</summary>
    private const double LeastThickness = 4;

    /// <summary>Through paint that lets more than half of the light pass, as a highlighter's does, print can be read.</summary>
    private const double LeastOpacity = 0.5;

    private readonly ContentBudget budget = new(source.Objects.Length, cancellation);

    /// <summary>In the page's space. One that is no plain rectangle has no colour, and cannot be drawn.</summary>
    private readonly List<(PageBox Box, Vector3? Colour)> covers = [];

    /// <summary>A page's picture with its covers drawn on it. Throws if one of them cannot be drawn.</summary>
    public RasterImage DrawOn(RasterImage image, PdfPicture picture)
    {
        foreach (PdfValue annotation in picture.Page.Entries["Annots"].Items.Where(IsShown))
        {
            budget.BeginPage();
            Find(annotation, picture.Page.FirstState);
        }

        var placing = new PicturePlacing(picture, image.Geometry);
        var whole = new PageBox(0, 0, image.Width, image.Height);
        byte[]? samples = null;
        foreach ((PageBox box, Vector3? colour) in covers)
        {
            if (box.Within(picture.Box) is { IsEmpty: false } part
                && part.Mapped(placing.ToPixels).Within(whole) is { IsEmpty: false } pixels)
            {
                Paint(samples ??= [.. image.Samples], image, pixels, colour ?? throw Refusal(picture.Page.Number), IsCovered);
            }

            bool IsCovered(int x, int y) => !new PageBox(x, y, x + 1, y + 1).Mapped(placing.ToPage).Within(box).IsEmpty;
        }

        return samples is null ? image : image.WithRetoned(image.Layout, samples);
    }

    private static ImageException Refusal(int page) => new(
        ImageFault.UnsupportedFeature,
        $"An annotation hides a part of page {page}, and its shape cannot be drawn here. Export the page as PDF, which keeps it covered.");

    private static void Paint(byte[] samples, RasterImage image, PageBox pixels, Vector3 colour, Func<int, int, bool> isCovered)
    {
        float grey = image.Facts.IsBilevel ? MathF.Round(Luma(colour)) : Luma(colour);
        float[] shares = image.Layout.Colours == 1 ? [grey, 1] : [colour.X, colour.Y, colour.Z, 1];
        byte[] pixel = image.BitDepth == 8
            ? Array.ConvertAll(shares, share => byte.CreateSaturating(byte.MaxValue * share + 0.5f))
            : [.. shares.SelectMany(share => BitConverter.GetBytes(ushort.CreateSaturating(ushort.MaxValue * share + 0.5f)))];
        int pixelBytes = image.Layout.RowBytes / image.Width;
        for (int y = (int)pixels.Bottom; y < pixels.Top; y++)
        {
            for (int x = (int)pixels.Left; x < pixels.Right; x++)
            {
                pixel.AsSpan(0, isCovered(x, y) ? pixelBytes : 0).CopyTo(samples.AsSpan((y * image.Width + x) * pixelBytes));
            }
        }
    }

    private static float Luma(Vector3 colour) => Vector3.Dot(colour, new Vector3(0.299f, 0.587f, 0.114f));

    private static Vector3? ColourOf(PdfValue components) => components.Numbers switch
    {
        [_] and var grey => PdfColours.Grey.ToRgb(grey),
        [_, _, _] and var rgb => PdfColours.Rgb.ToRgb(rgb),
        [_, _, _, _] and var inks => PdfColours.Cmyk.ToRgb(inks),
        _ => null,
    };

    /// <summary>An icon stands for something, and is not there to hide anything.</summary>
    private bool IsShown(PdfValue annotation) =>
        annotation["Subtype"].Name is not (null or "Text" or "Popup" or "FileAttachment" or "Sound")
        && ((annotation["F"].Integer ?? 0) & HiddenFlags) == 0 && source.Layers.Shows(annotation["OC"]) != false;

    private void Find(PdfValue annotation, PaintState state)
    {
        PdfValue listed = annotation["AP"]["N"], appearance = listed.IsStream ? listed : listed[annotation["AS"].Name ?? ""];
        PageBox box = PageBox.Of(annotation["Rect"]) ?? default;
        if (!appearance.IsStream)
        {
            FindByKind(annotation, box, state with { FillOpacity = annotation["CA"].Number ?? 1 });
        }
        else if (PageBox.Of(appearance["BBox"])?.Mapped(PdfMatrix.Of(appearance["Matrix"].Numbers)) is { IsEmpty: false } drawn)
        {
            Affine fitted = Affine.Shift(-drawn.Left, -drawn.Bottom)
                .Then(Affine.Scaling(box.Width / drawn.Width, box.Height / drawn.Height));
            Follow(appearance, appearance, state with { Map = fitted.Then(Affine.Shift(box.Left, box.Bottom)) });
        }
    }

    /// <summary>What viewers draw for an annotation that brings no appearance.</summary>
    private void FindByKind(PdfValue annotation, PageBox box, PaintState state)
    {
        string? kind = annotation["Subtype"].Name;
        Vector3? fill = ColourOf(kind switch
        {
            "FreeText" or "Highlight" => annotation["C"],
            "Widget" => annotation["MK"]["BG"],
            _ => annotation["IC"],
        });
        if (fill is not null)
        {
            bool isRectangle = kind is not ("Circle" or "Polygon" or "PolyLine" or "Line") && annotation["QuadPoints"].Numbers.Length <= 8;
            Fill(box, isRectangle, state with { Fill = fill, BlendMode = kind == "Highlight" ? "Multiply" : "Normal" });
        }

        if ((annotation["BS"]["W"].Number ?? annotation["Border"][2].Number) >= LeastThickness && state.FillOpacity > LeastOpacity)
        {
            covers.Add((box, null));
        }
    }

    private void Follow(PdfValue form, PdfValue resources, PaintState outer)
    {
        resources = form["Resources"].Or(resources);

        // A group is painted as a whole, in the opacity and the blend mode that it is drawn with.
        bool isGroup = !form["Group"].IsNull;
        foreach (ContentStep step in ContentStep.Through(budget.Read([form]), resources, outer.Within(form), budget))
        {
            (ContentOperation operation, PaintState state) = (step.Operation, isGroup ? step.State.InGroup(outer) : step.State);
            foreach (List<(double X, double Y)> part in operation.EndsPath ? step.Path : [])
            {
                PaintPart(operation, part, state);
            }

            PdfValue drawn = operation.Operands is [StreamToken inline] ? form.InSameFile(inline)
                : operation.Operator == "Do" ? resources["XObject"][operation.Name] : new PdfValue(null);
            if (drawn["Subtype"].Name == "Form")
            {
                Follow(drawn, resources, state);
            }
            else if (operation.Operator == "sh"
                || (drawn.IsStream && new PdfImage(drawn, resources, default).MeanOpacity(cancellation) > LeastOpacity))
            {
                Fill(drawn.IsStream ? PageBox.Unit.Mapped(state.Map) : state.Clip, isRectangle: false, state with { Fill = null });
            }
        }
    }

    private void PaintPart(ContentOperation operation, List<(double X, double Y)> part, PaintState state)
    {
        PageBox box = PaintState.Around(part);
        if (operation.Fills)
        {
            Fill(box, PaintState.IsRectangle(part), state);
        }

        double width = state.LineWidth * Math.Sqrt(Math.Abs(state.Map.XX * state.Map.YY - state.Map.XY * state.Map.YX));
        if (operation.Strokes && width >= LeastThickness && state.StrokeOpacity > LeastOpacity)
        {
            covers.Add((box.Grown(width / 2), null));
        }
    }

    private void Fill(PageBox box, bool isRectangle, PaintState state)
    {
        box = box.Within(state.Clip);
        double passedLight = state is { HidesWhatIsBeneath: false, Fill: { } ink } ? Math.Max(ink.X, Math.Max(ink.Y, ink.Z)) : 0;
        double opacity = state.FillOpacity * (1 - passedLight);
        if (opacity > LeastOpacity && Math.Min(box.Width, box.Height) >= LeastThickness)
        {
            covers.Add((box, isRectangle && !state.HasShapedClip ? state.Fill : null));
        }
    }
}
