using ImpulseDenoise.Codecs.Pdf.Jbig2;
using ImpulseDenoise.Imaging;
using UglyToad.PdfPig.Core;
using UglyToad.PdfPig.Tokens;

namespace ImpulseDenoise.Codecs.Pdf;

/// <summary>
/// A PDF with some pictures replaced. Only their streams and the cross-references differ from the source: every other byte is copied.
/// The new streams wait in <paramref name="store"/>.
/// </summary>
internal sealed class PdfRevision(PdfFile file, PdfNotes notes, Stream store)
{
    private readonly Splice splice = new(file.Stream);
    private readonly List<(PdfPicture Picture, uint Checksum)> replaced = [];
    private readonly SharedSymbols symbols = new(file);
    private bool replacedSymbols;

    /// <summary>Codes a frame that was read from this file, unless it is unchanged, and checks that it decodes to what was meant.</summary>
    public void Replace(Frame frame, WriteJob job)
    {
        var traits = (PageTraits)frame.Traits!;
        var source = (PdfContainer)traits.Container;
        if (frame.Color.Zip(source.Decoded.Color, AreEqual).All(equal => equal))
        {
            return;
        }

        CodedPicture coded = PictureEncoder.Encode(frame, traits, job, notes);
        if (source.UsesSymbols)
        {
            Plane page = PictureEncoder.StoredPlanes(frame, traits, job)[0];
            coded = symbols.Cheaper(source.Picture.Reference, page, coded, candidate => ReadsBack(candidate, frame, source));
        }

        Require(ReadsBack(coded, frame, source), $"a picture on page {source.Picture.Page} differs");
        if (source.HasSurplus || file.Guard(() => Surplus.IsIn(DataOf(source.Picture.Reference).ToArray(), source.Picture, source.Layout)))
        {
            job.WarnLeftOut("the bytes in a picture's stream that are no part of the picture");
        }

        (long start, long end, byte[] head) = Locate(source.Picture.Reference, coded);
        Store(start, end, head, coded.Data);
        replacedSymbols |= source.UsesSymbols;
        replaced.Add((source.Picture, Zlib.Adler(1, coded.Data)));
    }

    public void Write(Stream output)
    {
        foreach (IndirectReference orphan in symbols.Orphans)
        {
            (long start, long end, byte[] head) = Locate(orphan, new("", []));
            Store(start, end, head, []);
        }

        if (replaced.Count > 0)
        {
            file.Guard(() =>
            {
                new CrossReferences(file, splice).Correct(notes);
                return splice;
            });
        }

        splice.Write(output, file.Cancel);
        if (replacedSymbols && splice.Moved(file.Stream.Length) > file.Stream.Length)
        {
            notes.Add(null, "The PDF grew", "A repaired JBIG2 picture is written without loss, so each new shape is a new symbol.");
        }
    }

    /// <summary>Parses what was written: it must list the same objects, at their new places, and hold the new streams.</summary>
    public void Verify(Stream written) => file.Guard(() =>
    {
        var copy = new PdfFile(written, file.Cancel);
        int origin = PdfHeader.OriginOf(file.Stream);
        foreach (KeyValuePair<IndirectReference, XrefLocation> entry in file.Index.ObjectOffsets)
        {
            long was = entry.Value.Value1, expected = entry.Value.Type == XrefEntryType.File ? splice.Moved(was + origin) - origin : was;
            bool isListed = copy.Index.ObjectOffsets.TryGetValue(entry.Key, out XrefLocation found);
            Require(isListed && found.Value1 == expected, "an object is missing");
        }

        foreach ((PdfPicture picture, uint checksum) in replaced)
        {
            var stream = copy.Object(picture.Reference)?.Data as StreamToken;
            Require(stream is not null && Zlib.Adler(1, stream.Data.Span) == checksum, $"a picture on page {picture.Page} differs");
        }

        Require(replaced.Count == 0 || Shown(copy).SequenceEqual(Shown(file)), "its pages differ");
        return copy;
    });

    private static IEnumerable<(IndirectReference Reference, int Page)> Shown(PdfFile pdf) =>
        PdfSurvey.Take(pdf, new()).Select(picture => (picture.Reference, picture.Page));

    private static bool AreEqual(Plane one, Plane other) =>
        one == other || Enumerable.Range(0, one.Height).All(y => one.RowBytes(y).SequenceEqual(other.RowBytes(y)));

    private static void Require(bool holds, string otherwise)
    {
        if (!holds)
        {
            throw new ImageFileException(ImageFault.CorruptImage, $"The new file failed its check when it was read back: {otherwise}.");
        }
    }

    private Memory<byte> DataOf(IndirectReference stream) => ((StreamToken)file.Object(stream)!.Data).Data;

    private bool ReadsBack(CodedPicture coded, Frame frame, PdfContainer source)
    {
        using var head = new MemoryStream(Locate(source.Picture.Reference, coded).Head);
        Frame decoded = file.Guard(() => PictureDecoder.Decode(file, source.Picture, new(new DictionaryText(head, 0).Token, coded.Data)));
        return new ReadBack(decoded, frame, source.Decoded).Matches(null);
    }

    private void Store(long start, long end, byte[] head, byte[] data)
    {
        long offset = store.Seek(0, SeekOrigin.End);
        store.Append(head);
        store.Append(data);
        store.Append(file.Stream.TextAt(end, 1) is "\r" or "\n" ? [] : [(byte)'\n']);
        splice.Replace(start, end, store, offset, store.Position - offset);
    }

    private (long Start, long End, byte[] Head) Locate(IndirectReference stream, CodedPicture coded) => file.Guard(() =>
    {
        ObjectToken found = file.Object(stream)!;
        (DictionaryText dictionary, long start, long end) = StreamPlace.Of(file, found);
        Memory<byte> old = ((StreamToken)found.Data).Data;
        Faults.Require(file.Stream.ReadAt(start, old.Length).AsSpan().SequenceEqual(old.Span), "a picture is not where it says");
        return (dictionary.Start, end, dictionary.HeadFor(coded));
    });
}
