using System.Drawing;

namespace ImageFilters.Cmdlets;

/// <summary>Rotates, flips or crops pictures, or makes them grey.</summary>
/// <remarks>
/// <para>It changes no file: pipe the result to Export-Image to save it. You work on the picture as a viewer shows it, so a phone's
/// photograph is upright before you start.</para>
/// <para>The steps always run in this order: -Rotate, -Flip, -Crop, -Grayscale. So -Crop counts in the pixels of the rotated picture.
/// For another order, pipe one Edit-Image into the next.</para>
/// <para>Flips, and rotations by 90, 180 or 270 degrees, keep every pixel as it is. A JPEG is then saved without being compressed again,
/// if nothing else has changed it and its width and height are multiples of its block size, which is 8 or 16 pixels. Any other angle makes
/// the picture larger, so that nothing is cut off, and fills the new corners. A black-and-white fax or scan stays black and white.</para>
/// <para>The DPI, tagged faces, map coordinates and clipping paths move with the picture. Export-Image warns of anything that could not.</para>
/// </remarks>
/// <example>Rotate pictures 90 degrees to the right.
/// <code>Edit-Image ./photos -Rotate 90 | Export-Image -Destination ./turned</code></example>
/// <example>Keep a part that is 60 pixels wide and 40 high, 10 pixels from the left and 5 from the top, and make it grey.
/// <code>Edit-Image ./photos/coffee.png -Crop 10, 5, 60, 40 -Grayscale | Export-Image ./part.png</code></example>
/// <example>Rotate a picture 3.5 degrees to the left, with transparent corners.
/// <code>Edit-Image ./photos/coffee.png -Rotate -3.5 -Background Transparent | Export-Image ./tilted.png</code></example>
/// <example>Crop first, and then mirror the part.
/// <code>Edit-Image ./photos/coffee.png -Crop 0, 0, 48, 64 | Edit-Image -Flip Horizontal | Export-Image ./mirrored.png</code></example>
[Cmdlet(VerbsData.Edit, "Image", DefaultParameterSetName = PathSet)]
[OutputType(typeof(RasterImage))]
public sealed class EditImageCommand : ImageFilterCommand
{
    /// <summary>The angle in degrees, clockwise. A negative angle rotates the picture to the left.</summary>
    [Parameter]
    [ValidateRange(-1e9, 1e9)]
    [Number]
    public double? Rotate { get; set; }

    /// <summary>Horizontal swaps left and right, as a mirror does. Vertical swaps top and bottom.</summary>
    [Parameter]
    public FlipDirection? Flip { get; set; }

    /// <summary>
    /// The part to keep, as four numbers of pixels: X, Y, Width, Height. X and Y count from 0 at the top left corner.
    /// A picture that does not hold the whole part gets an error, and the others go on.
    /// </summary>
    [Parameter]
    [ValidateNotNull]
    [Number(Pixels = true, List = true)]
    public int[]? Crop { get; set; }

    /// <summary>Removes the colour, and keeps the brightness and the transparency.</summary>
    [Parameter]
    [Alias("Greyscale")]
    public SwitchParameter Grayscale { get; set; }

    /// <summary>
    /// The colour of the corners that -Rotate adds: a name, '#RRGGBB', or Transparent.
    /// By default they are white, or transparent in a picture that has transparency.
    /// </summary>
    [Parameter]
    [ArgumentCompleter(typeof(ColourCompleter))]
    public Color? Background { get; set; }

    private protected override string? Conflict => this switch
    {
        { Crop: not (null or [>= 0, >= 0, > 0, > 0]) } =>
            "-Crop needs four numbers: X, Y, Width, Height, such as 10, 5, 60, 40. X and Y start at 0, and Width and Height at 1.",

        // A script that passes -Grayscale:$false has asked for something, which happens to be nothing.
        { Rotate: null, Flip: null, Crop: null } when !MyInvocation.BoundParameters.ContainsKey(nameof(Grayscale)) =>
            "Give at least one of -Rotate, -Flip, -Crop and -Grayscale.",
        _ => null,
    };

    private protected override bool WarmsUp => false;

    private protected override RasterImage Apply(RasterImage image)
    {
        var editor = new ImageEditor
        {
            Rotate = Rotate ?? 0,
            Flip = Flip,
            Crop = Crop is [var x, var y, var width, var height] ? new Rectangle(x, y, width, height) : null,
            Grayscale = Grayscale,
            Background = Background,
        };
        RasterImage result = editor.Apply(image, Parallel);
        return Grayscale ? GreyProfile.Fit(result) : result;
    }
}
