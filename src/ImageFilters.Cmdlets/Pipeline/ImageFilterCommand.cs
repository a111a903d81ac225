namespace ImageFilters.Cmdlets;

/// <summary>A command that makes one new picture from each that it is given.</summary>
public abstract class ImageFilterCommand : ImagePathCommand
{
    private protected abstract RasterImage Apply(RasterImage image);

    private protected sealed override void ProcessImage(RasterImage image)
    {
        if (Attempt(image, () => Apply(image)) is { } result)
        {
            foreach (string step in result.History.Skip(image.History.Count))
            {
                WriteVerbose($"{image.Name}: {step}");
            }

            WriteObject(result);
        }
    }
}
