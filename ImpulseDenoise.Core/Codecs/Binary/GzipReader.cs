using System.IO.Compression;
using System.IO.Hashing;

namespace ImpulseDenoise.Codecs;

/// <summary>
/// Unpacks gzip data of one or more members. The runtime's GZipStream will not do: it says nothing of data that is cut short, and on
/// .NET Framework it stops after the first member.
/// </summary>
internal sealed class GzipReader : IDisposable
{
    /// <summary>The part of a header that every member has.</summary>
    private const int FixedHeaderLength = 10;

    /// <summary>The least that deflate takes, for no data at all.</summary>
    private const int ShortestBody = 2;

    /// <summary>A member ends in the checksum and length of its data.</summary>
    private const int EndingLength = 8;

    private readonly byte[] packed;
    private readonly Feed feed;
    private readonly Crc32 checksum = new();
    private DeflateStream? inflater;
    private int bodyStart;
    private long memberLength;

    public GzipReader(byte[] packed)
    {
        Faults.Require(StartsMember(packed), "its gzip data has no valid header");
        (this.packed, feed) = (packed, new(packed));
        OpenMember(0);
        Header = packed.Part(0, bodyStart);
    }

    [Flags]
    private enum Fields
    {
        HeaderChecksum = 2,
        Extra = 4,
        Name = 8,
        Comment = 16,
    }

    /// <summary>The first member's header, with the name and date of the file inside.</summary>
    public byte[] Header { get; }

    /// <summary>What follows the last member. Known once everything has been read.</summary>
    public byte[] Trailer { get; private set; } = [];

    /// <summary>Whether the header has an extra field, in which bgzip and dictzip index the packed data.</summary>
    public bool HasExtraField => ((Fields)Header[3]).HasFlag(Fields.Extra);

    public static bool StartsMember(byte[] bytes, int at = 0) => bytes.Has([0x1F, 0x8B, 8], at);

    /// <summary>Whether the first bytes of a file are gzip data that unpacks to this start.</summary>
    public static bool Begins(byte[] head, ReadOnlySpan<byte> expected)
    {
        if (!StartsMember(head))
        {
            return false;
        }

        try
        {
            using var reader = new GzipReader(head);
            var start = new byte[expected.Length];
            return reader.Read(start, 0, start.Length) == start.Length && start.Has(expected);
        }
        catch (Exception error) when (error is InvalidDataException or ImageFileException)
        {
            return false;
        }
    }

    /// <summary>Reads fewer bytes than were asked for only at the end, by when every checksum has been verified.</summary>
    public int Read(byte[] buffer, int offset, int count)
    {
        int total = 0;
        while (total < count && inflater is not null)
        {
            int read = inflater.Read(buffer, offset + total, count - total);
            checksum.Append(buffer.AsSpan(offset + total, read));
            memberLength += read;
            total += read;
            if (read == 0)
            {
                CloseMember();
            }
        }

        return total;
    }

    public void Dispose()
    {
        inflater?.Dispose();
        feed.Dispose();
    }

    private void OpenMember(int start)
    {
        using var header = new MemoryStream(packed) { Position = start };
        var fields = (Fields)header.Next(FixedHeaderLength)[3];
        if (fields.HasFlag(Fields.Extra))
        {
            header.Next(header.Next(2).U16(0));
        }

        foreach (Fields text in new[] { Fields.Name, Fields.Comment })
        {
            for (bool more = fields.HasFlag(text); more;)
            {
                more = header.NextByte() != 0;
            }
        }

        header.Next(fields.HasFlag(Fields.HeaderChecksum) ? 2 : 0);
        bodyStart = (int)header.Position;
        feed.Position = bodyStart;
        inflater = new(feed, CompressionMode.Decompress, leaveOpen: true);
    }

    /// <summary>The inflater does not say how much it has used, so a member's end is found by the checksum and length there.</summary>
    private void CloseMember()
    {
        inflater!.Dispose();
        inflater = null;
        byte[] ending = [.. checksum.GetHashAndReset(), .. Bytes.Little(memberLength, 4)];
        int from = Math.Min(bodyStart + ShortestBody, packed.Length);
        int found = packed.AsSpan(from).IndexOf(ending);
        Faults.Require(found >= 0 && from + found <= feed.Position, "its gzip data is cut short, or fails its checksum");
        int next = from + found + EndingLength;
        memberLength = 0;
        if (StartsMember(packed, next))
        {
            OpenMember(next);
        }
        else
        {
            Trailer = packed.From(next);
        }
    }

    /// <summary>Holds back the last byte before the file's ending until it is asked for, which shows whether the data reaches it.</summary>
    private sealed class Feed(byte[] packed) : MemoryStream(packed)
    {
        public override int Read(byte[] buffer, int offset, int count)
        {
            long beforeLast = Length - EndingLength - 1 - Position;
            return base.Read(buffer, offset, beforeLast > 0 ? (int)Math.Min(count, beforeLast) : count);
        }
    }
}
